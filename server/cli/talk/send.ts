import { accessSync, constants, statSync } from 'node:fs'
import { ParlorError } from '../../../protocol/errors'
import { limits } from '../../../protocol/limits'
import { countCharacters } from '../../../protocol/text/fold'
import type { Bot } from '../../../sdk/index'
import { decodeText } from '../../decode-text'
import { describeFault } from '../../faults'
import { chooseAccess, misuse, withBot, type AccessFlags } from './access'
import { plainLine } from './plain-text'
import { splitText } from './split'

const LARGEST_INPUT_BYTES = 1_000_000

export interface SendFlags extends AccessFlags {
  file?: string[]
  split?: boolean
  json?: boolean
  timeout: number
}

async function readInput(): Promise<string> {
  const chunks: Buffer[] = []
  let bytes = 0
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    bytes += chunk.length
    if (bytes > LARGEST_INPUT_BYTES) misuse('Standard input is over 1 MB. Send it with --file.')
    chunks.push(chunk)
  }
  const text = decodeText(Buffer.concat(chunks))
  if (text === null || text.includes('\0')) {
    misuse('Standard input is neither UTF-8 nor UTF-16 text. Send it with --file.')
  }
  return text.trimEnd()
}

async function chooseText(words: string[], hasFiles: boolean): Promise<string> {
  if (words.join() === '-') return readInput()
  if (words.length > 0 || hasFiles) return words.join(' ').replace(/\r\n?/g, '\n')
  return process.stdin.isTTY ? '' : readInput()
}

/** Before anything is sent, so that a mistake does not leave half of it there. */
function checkFile(path: string): void {
  try {
    accessSync(path, constants.R_OK)
  } catch (error) {
    misuse(`${path} cannot be read: ${describeFault(error)}.`)
  }
  if (statSync(path).isDirectory()) misuse(`${path} is a folder.`)
}

/** A slow upload may take its time. Only being without the server is given up on. */
function givingUp(bot: Bot, seconds: number): Promise<never> {
  return new Promise((_resolve, reject) => {
    let timer: NodeJS.Timeout | undefined
    bot.on('online', () => clearTimeout(timer))
    bot.on('offline', ({ message }) => {
      const lost = new ParlorError('offline', `${message} The message may not have arrived.`)
      timer = setTimeout(() => reject(lost), seconds * 1000)
    })
  })
}

export async function send(where: string, words: string[], flags: SendFlags): Promise<void> {
  const access = chooseAccess(flags)
  const { file: files = [] } = flags
  if (files.length > limits.files_per_message) {
    misuse(`A message can have at most ${limits.files_per_message} files.`)
  }
  files.forEach(checkFile)
  const text = await chooseText(words, files.length > 0)
  if (text.trim() === '' && files.length === 0) {
    misuse('There is nothing to send. Give text as arguments or on standard input, or a --file.')
  }
  const [length, most] = [countCharacters(text), limits.message_characters]
  if (length > most && !flags.split) {
    const [has, may] = [length, most].map((count) => count.toLocaleString('en'))
    misuse(`That is ${has} characters, and a message holds ${may}. Use --split, or --file.`)
  }

  const parts = length > most ? splitText(text, most) : [text]
  await withBot(access, async (bot) => {
    const lost = givingUp(bot, flags.timeout)
    for (const [index, part] of parts.entries()) {
      const content = { text: part, files: index === parts.length - 1 ? files : [] }
      const message = await Promise.race([bot.send(where, content), lost])
      if (flags.json) process.stdout.write(`${plainLine(JSON.stringify(message))}\n`)
    }
  })
}
