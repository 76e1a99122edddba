import { createPrivateKey, createPublicKey, generateKeyPairSync, type KeyObject } from 'node:crypto'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { manifestName, NOTES_CHARACTERS, signManifest } from '../../main/updates/manifest'
import { SetupError } from '../setup-error'
import { changedFiles } from './gate'
import { readRecords } from './record'

function publicHalf(privateKey: KeyObject): string {
  return createPublicKey(privateKey).export({ format: 'der', type: 'spki' }).toString('base64')
}

export function makeKeyPair(): { privatePem: string; publicKey: string } {
  const { privateKey } = generateKeyPairSync('ed25519')
  const privatePem = privateKey.export({ format: 'pem', type: 'pkcs8' }).toString()
  return { privatePem, publicKey: publicHalf(privateKey) }
}

function readPrivateKey(pem: string): KeyObject {
  try {
    return createPrivateKey(pem)
  } catch {
    throw new SetupError('PARLOR_UPDATE_PRIVATE_KEY must hold the text of the private key’s file.')
  }
}

/** Writes a manifest for each build in `folder` that has a feed, and gives their names. */
export async function signFeed(folder: string, pem: string, notes: string): Promise<string[]> {
  if (notes.length > NOTES_CHARACTERS) {
    throw new SetupError(`The notes are longer than ${NOTES_CHARACTERS} characters.`)
  }
  const names: string[] = []
  for (const record of readRecords(folder)) {
    if (!record.updates) continue
    const privateKey = readPrivateKey(pem)
    if (publicHalf(privateKey) !== record.updates.key) {
      throw new SetupError('The private key is not the one that these builds trust.')
    }
    const faults = await changedFiles(folder, record)
    if (faults.length > 0) throw new SetupError(faults.join('\n'))
    writeFileSync(
      join(folder, manifestName(record)),
      signManifest({ ...record, notes }, privateKey),
    )
    names.push(manifestName(record))
  }
  return names
}
