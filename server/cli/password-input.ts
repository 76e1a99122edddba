import { createInterface } from 'node:readline'
import { Writable } from 'node:stream'
import { ParlorError } from '../../protocol/errors'
import { decodeText } from '../decode-text'

const LARGEST_INPUT_BYTES = 64 * 1024

function refuse(message: string): never {
  throw new ParlorError('invalid_request', message)
}

/** Only line ends are dropped: a space may be part of the password, even at either end. */
export function passwordFrom(bytes: Uint8Array): string {
  const text = decodeText(bytes)
  if (text === null) refuse('The password is neither UTF-8 nor UTF-16. Save it as UTF-8.')
  const [password, ...others] = text.split('\n').filter((line) => line.trim() !== '')
  if (password === undefined) refuse('Give the password on standard input.')
  if (others.length > 0) refuse('Standard input has several lines. Give only the password.')
  if (/\p{Cc}/u.test(password)) {
    refuse('The password holds a tab or another control character, which the app cannot type.')
  }
  return password
}

async function readPiped(): Promise<string> {
  let bytes = Buffer.alloc(0)
  for await (const chunk of process.stdin) {
    bytes = Buffer.concat([bytes, chunk as Buffer])
    if (bytes.length > LARGEST_INPUT_BYTES) refuse('Standard input is too long for a password.')
  }
  const password = passwordFrom(bytes)
  // `echo secret | parlor` in cmd.exe passes on the space before the bar.
  if (password !== password.trim()) {
    process.stderr.write('warning: The password starts or ends with a space, which is kept.\n')
  }
  return password
}

async function askTwice(): Promise<string> {
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() })
  const terminal = createInterface({
    input: process.stdin,
    output: nowhere,
    terminal: true,
    historySize: 0,
  })
  const lines = terminal[Symbol.asyncIterator]()
  const ask = async (prompt: string): Promise<string> => {
    process.stderr.write(prompt)
    const line = await lines.next()
    process.stderr.write('\n')
    return line.done ? refuse('Cancelled. No account was made.') : line.value
  }
  try {
    const password = await ask('Password: ')
    if (password !== (await ask('Once more: '))) refuse('The two passwords differ.')
    return password
  } finally {
    terminal.close()
  }
}

export function readPassword(): Promise<string> {
  return process.stdin.isTTY ? askTwice() : readPiped()
}
