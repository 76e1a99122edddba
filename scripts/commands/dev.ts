import { spawn } from 'node:child_process'
import { buildIfChanged, targets } from '../build/targets'
import { runInForeground } from '../programs'
import { chooseRuntime } from '../runtime/choose'
import { electronEnvironment, sandboxFlags } from '../runtime/launch'
import { SetupError } from '../setup-error'
import { desktopPackages, ensurePackages } from '../system/packages'
import { hasDisplay } from '../system/user'

export async function run(args: string[]): Promise<number> {
  if (!hasDisplay()) throw new SetupError('`npm run dev` opens the app, and there is no display.')
  ensurePackages(desktopPackages)
  const { executable } = chooseRuntime()
  const flags = sandboxFlags(executable)

  // The app may start hosting before the watcher's first build is done.
  await buildIfChanged('server')
  await buildIfChanged('web')
  const watcher = spawn(process.execPath, [...targets.server.command, '--watch'], {
    stdio: ['ignore', 'inherit', 'inherit'],
  })
  try {
    return await runInForeground(
      process.execPath,
      [
        'node_modules/electron-vite/bin/electron-vite.js',
        'dev',
        '--watch',
        '--',
        ...flags,
        ...args,
      ],
      { env: { ...electronEnvironment(), ELECTRON_EXEC_PATH: executable } },
    )
  } finally {
    watcher.kill()
  }
}
