import { readFileSync } from 'node:fs'
import { ParlorError } from '../../../protocol/errors'
import type { Bot } from '../../../sdk/index'
import { decodeText } from '../../decode-text'
import { describeFault } from '../../faults'
import { warn } from './exit'

export interface AccessFlags {
  server?: string
  token?: string
  tokenFile?: string
}

export function misuse(message: string): never {
  throw new ParlorError('invalid_request', message)
}

function readToken(file: string): string {
  let bytes: Buffer
  try {
    bytes = readFileSync(file)
  } catch (error) {
    misuse(`The token file ${file} cannot be read: ${describeFault(error)}.`)
  }
  const token = decodeText(bytes)?.trim() ?? ''
  return /^\S+$/.test(token) ? token : misuse(`${file} must hold a token and nothing else.`)
}

/** A flag wins over a variable. An empty variable is not set. */
export function chooseAccess(flags: AccessFlags): { server: string; token: string } {
  const variable = (name: string): string | undefined => process.env[name]?.trim() || undefined
  const inFile = (file?: string): string | undefined => file && readToken(file)
  const server = flags.server ?? variable('PARLOR_SERVER')
  if (!server) misuse('Name the server with --server or PARLOR_SERVER.')
  const token =
    flags.token ??
    inFile(flags.tokenFile) ??
    variable('PARLOR_TOKEN') ??
    inFile(variable('PARLOR_TOKEN_FILE'))
  if (!token) misuse('Give a token with PARLOR_TOKEN, --token-file or --token.')
  return { server, token }
}

/** Rejects if the token stops working while `work` runs. */
export async function withBot(
  access: { server: string; token: string },
  work: (bot: Bot) => Promise<void>,
): Promise<void> {
  const { connect } = await import('../../../sdk/index')
  const bot = await connect(access)
  // The loss of the token is told below.
  bot.on('error', ({ message }) => bot.online && warn(`warning: ${message}`))
  try {
    const cause = await Promise.race([work(bot).then(() => null), bot.closed])
    if (cause) throw cause
  } finally {
    await bot.close()
  }
}
