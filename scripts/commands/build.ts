import { build } from '../build/targets'
import { SetupError } from '../setup-error'

export async function run([only]: string[]): Promise<number> {
  if (only !== undefined && only !== 'server' && only !== 'desktop') {
    throw new SetupError('Usage: npm run build -- [server|desktop]')
  }
  if (only !== 'desktop') await build('server')
  if (only !== 'server') await build('desktop')
  return 0
}
