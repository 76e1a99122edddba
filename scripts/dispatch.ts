import { SetupError } from './setup-error'

type Command = (args: string[]) => number | Promise<number>

// Loaded on demand, so that a command pays only for the tools that it uses.
const commands: Record<string, () => Promise<{ run: Command }>> = {
  assets: () => import('./commands/assets'),
  bench: () => import('./commands/bench'),
  build: () => import('./commands/build'),
  desk: () => import('./commands/desk'),
  'desk-inside': () => import('./desk/inside'),
  dev: () => import('./commands/dev'),
  dist: () => import('./commands/dist'),
  reference: () => import('./commands/reference'),
  release: () => import('./commands/release'),
  runtime: () => import('./commands/runtime'),
  setup: () => import('./commands/setup'),
  start: () => import('./commands/start'),
  test: () => import('./commands/test'),
  words: () => import('./commands/words'),
}

/** Runs a command and gives its exit code. */
export async function dispatch([name = '', ...args]: string[]): Promise<number> {
  try {
    const command = await commands[name]?.()
    if (!command) throw new SetupError(`There is no command named "${name}".`)
    return await command.run(args)
  } catch (error) {
    if (!(error instanceof SetupError)) throw error
    console.error(error.message)
    return 1
  }
}
