import { bin } from '../../package.json'
import { buildIfChanged } from '../build/targets'
import { runInForeground } from '../programs'
import { chooseRuntime } from '../runtime/choose'
import { electronEnvironment, sandboxFlags } from '../runtime/launch'
import { desktopPackages, ensurePackages } from '../system/packages'
import { hasDisplay } from '../system/user'

export function run(args: string[]): Promise<number> {
  return hasDisplay() ? openApp(args) : serve(args)
}

async function openApp(args: string[]): Promise<number> {
  ensurePackages(desktopPackages)
  const { executable } = chooseRuntime()
  const flags = sandboxFlags(executable)
  await buildIfChanged('server')
  await buildIfChanged('web')
  await buildIfChanged('desktop')
  return runInForeground(executable, ['.', ...flags, ...args], { env: electronEnvironment() })
}

async function serve(args: string[]): Promise<number> {
  console.error('There is no display, so Parlor runs as a server, without its window.')
  if (!args.some((argument) => argument.startsWith('--host'))) {
    console.error('To open it to other machines: npm start -- --host 0.0.0.0')
  }
  await buildIfChanged('server')
  await buildIfChanged('web')
  return runInForeground(process.execPath, [bin.parlor, 'serve', '--invite', ...args])
}
