import { chooseRuntime } from '../runtime/choose'
import { deployPackages, deskPackages, ensurePackages } from '../system/packages'

export function run(): number {
  ensurePackages([...deskPackages, ...deployPackages])
  chooseRuntime()
  return 0
}
