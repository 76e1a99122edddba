import { benchmarks } from '../../test/bench'
import { buildIfChanged } from '../build/targets'
import { SetupError } from '../setup-error'

export async function run(args: string[]): Promise<number> {
  const [name = '', ...options] = args.filter((argument) => argument !== '--json')
  const benchmark = await benchmarks.get(name)?.load(options)
  if (!benchmark) {
    const forms = [...benchmarks].map(([one, { usage }]) => `${one} [--json]${usage}`)
    throw new SetupError(forms.map((form) => `Usage: npm run bench -- ${form}`).join('\n'))
  }
  await buildIfChanged('server')
  const figures = await benchmark.measure((step) => console.error(step))
  if (args.includes('--json')) console.log(JSON.stringify(figures))
  else console.table(figures)
  return 0
}
