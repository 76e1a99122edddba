import { InvalidArgumentError, type Command } from 'commander'
import { EXIT, runToExit } from './exit'
import { send, type SendFlags } from './send'
import { tail, type TailFlags } from './tail'

const MOST_LINES = 100_000
const LONGEST_WAIT_SECONDS = 86_400

const CODES = `
Exit codes: ${EXIT.ok} done, ${EXIT.failed} refused or failed, ${EXIT.usage} wrong usage or input, ${EXIT.token} the token is not accepted, ${EXIT.unreachable} the server is out of reach.`

function upTo(most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) <= most) return Number(text)
    throw new InvalidArgumentError(`Give a whole number from 0 to ${most}.`)
  }
}

function talking(command: Command): Command {
  return command
    .option('--server <url>', 'the server’s URL, or a link to it (PARLOR_SERVER)')
    .option('--token-file <file>', 'a file that holds the token (PARLOR_TOKEN_FILE)')
    .option('--token <token>', 'the token, where other users can see it (better: PARLOR_TOKEN)')
    .option('--json', 'print each message as one line of JSON')
    .addHelpText('after', CODES)
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? EXIT.ok : EXIT.usage))
}

export function addTalkCommands(program: Command): void {
  const another = (path: string, earlier: string[] = []): string[] => [...earlier, path]
  const seconds = upTo(LONGEST_WAIT_SECONDS)
  talking(program.command('send'))
    .description('send a message, and wait until the server has stored it')
    .argument('<channel>', 'a name, an id, or @name for a direct message')
    .argument('[text...]', 'without any, or with -, standard input')
    .option('--file <path>', 'attach a file; can be repeated', another)
    .option('--split', 'send a text that is too long as several messages')
    .option('--timeout <seconds>', 'how long to wait for a lost connection', seconds, 30)
    .action((where: string, words: string[], flags: SendFlags) =>
      runToExit(() => send(where, words, flags)),
    )
  talking(program.command('tail'))
    .description('print the latest messages')
    .argument('[channel...]', 'names, ids, or @names; without any, all that the account is in')
    .option('-n, --lines <count>', 'how many messages of history', upTo(MOST_LINES), 10)
    .option('-f, --follow', 'go on printing new ones, across lost connections')
    .action((places: string[], flags: TailFlags) => runToExit(() => tail(places, flags)))
}
