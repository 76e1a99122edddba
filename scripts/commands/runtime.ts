import { chooseRuntime } from '../runtime/choose'

export function run(): number {
  console.log(chooseRuntime().executable)
  return 0
}
