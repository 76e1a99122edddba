import { prepareDesk, runAtDesk } from '../desk/outside'
import { SetupError } from '../setup-error'

export function run(command: string[]): Promise<number> {
  if (command.length === 0) throw new SetupError('Usage: npm run -s desk -- COMMAND...')
  return runAtDesk(command, prepareDesk())
}
