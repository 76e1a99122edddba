import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { version } from '../../package.json'
import { releaseFaults, tagFaults } from '../packaging/gate'
import { makeKeyPair, signFeed } from '../packaging/signing'
import { SetupError } from '../setup-error'

const USAGE = `Usage: npm run release -- key PRIVATE_KEY_FILE
       npm run release -- check TAG [FOLDER]
       npm run release -- sign FOLDER NOTES_FILE`

function existing(path: string): string {
  if (!existsSync(path)) throw new SetupError(`There is no ${path}.`)
  return path
}

function key(file: string): void {
  const { privatePem, publicKey } = makeKeyPair()
  try {
    writeFileSync(file, privatePem, { flag: 'wx', mode: 0o600 })
  } catch (error) {
    throw new SetupError(`No key was made: ${(error as Error).message}`)
  }
  console.error(`The private key is in ${file}. Keep it secret, and keep a copy.`)
  console.log(`PARLOR_UPDATE_KEY=${publicKey}`)
}

async function check(tag: string, folder: string | undefined): Promise<void> {
  const faults = [
    ...tagFaults(tag, version),
    ...(folder ? await releaseFaults(existing(folder), version) : []),
  ]
  if (faults.length > 0) throw new SetupError(['This cannot be released:', ...faults].join('\n  '))
}

async function sign(folder: string, notesFile: string): Promise<void> {
  const notes = readFileSync(existing(notesFile), 'utf8').trim()
  const names = await signFeed(existing(folder), process.env.PARLOR_UPDATE_PRIVATE_KEY ?? '', notes)
  console.error(names.length ? `Signed ${names.join(', ')}.` : 'No build here has an update feed.')
}

export async function run([step, first, second]: string[]): Promise<number> {
  if (step === 'key' && first) key(first)
  else if (step === 'check' && first) await check(first, second)
  else if (step === 'sign' && first && second) await sign(first, second)
  else throw new SetupError(USAGE)
  return 0
}
