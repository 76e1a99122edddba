import { join } from 'node:path'

/** The main process is bundled into `out/main`, in the checkout and in a package alike. */
export function built(...path: string[]): string {
  return join(__dirname, '..', ...path)
}

export function asset(...path: string[]): string {
  return built('..', 'assets', ...path)
}
