import { build, type TargetName } from '../build/targets'
import { SetupError } from '../setup-error'

const CHOICES = new Map<string | undefined, TargetName[]>([
  [undefined, ['server', 'web', 'desktop']],
  ['server', ['server', 'web']],
  ['web', ['web']],
  ['desktop', ['desktop']],
])

export async function run([only]: string[]): Promise<number> {
  const chosen = CHOICES.get(only)
  if (!chosen) throw new SetupError('Usage: npm run build -- [server|web|desktop]')
  for (const name of chosen) await build(name)
  return 0
}
