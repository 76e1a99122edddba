import { benchmarks } from '../../test/bench'
import { buildIfChanged } from '../build/targets'
import { SetupError } from '../setup-error'

export async function run(args: string[]): Promise<number> {
  const [name = '', ...others] = args.filter((argument) => argument !== '--json')
  const load = benchmarks.get(name)
  if (!load || others.length > 0) {
    throw new SetupError(`Usage: npm run bench -- ${[...benchmarks.keys()].join('|')} [--json]`)
  }
  await buildIfChanged('server')
  const figures = await (await load()).measure((step) => console.error(step))
  if (args.includes('--json')) console.log(JSON.stringify(figures))
  else console.table(figures)
  return 0
}
