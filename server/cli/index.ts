import { Command } from 'commander'
import { version } from '../../package.json'
import { toFailure } from '../../protocol/errors'
import { serve } from './serve'
import { addServeOptions, dataOption } from './serve-options'
import { addUser, resetUser } from './user'

const program = new Command('parlor')
  .description('Chat and voice for a group that wants its own place.')
  .version(version)

addServeOptions(program.command('serve').description('run a server')).action(serve)

const user = program.command('user').description('manage accounts, also while the server runs')
user
  .command('add')
  .description('make an account; the password is read from standard input')
  .argument('<name>')
  .requiredOption('--email <address>', 'the account’s email address')
  .option('--admin', 'make the owner if there is none, otherwise an admin')
  .addOption(dataOption())
  .action(addUser)
user
  .command('reset')
  .description('print a one-time link for choosing a new password')
  .argument('<name>', 'a name or an email address')
  .addOption(dataOption())
  .action(resetUser)

/** Does not wait for stragglers, such as a connection to a mail server that never answers. */
function exit(code: number, message = ''): void {
  process.stderr.write(message, () => process.stdout.write('', () => process.exit(code)))
}

program.parseAsync().then(
  () => exit(0),
  (error: unknown) => exit(1, `error: ${toFailure(error).message}\n`),
)
