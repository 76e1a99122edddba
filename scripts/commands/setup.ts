import { chooseRuntime } from '../runtime/choose'
import { deskPackages, ensurePackages } from '../system/packages'

export function run(): number {
  ensurePackages(deskPackages)
  chooseRuntime()
  return 0
}
