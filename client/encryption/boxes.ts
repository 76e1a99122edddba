import { CompactEncrypt, compactDecrypt, type CryptoKey } from 'jose'
import type { z } from 'zod'
import { hash, importKey, type KeyPair } from '../../protocol/crypto/keys'
import { readJson, writeJson } from '../../protocol/crypto/statements'

/* Boxes are JWE (RFC 7516) with AES-256-GCM. Opening one gives null if it does not fit. */

const ENC = 'A256GCM'

async function open<Schema extends z.ZodType>(
  box: string,
  key: CryptoKey | Uint8Array,
  alg: string,
  schema: Schema,
): Promise<z.output<Schema> | null> {
  try {
    const options = { keyManagementAlgorithms: [alg], contentEncryptionAlgorithms: [ENC] }
    return readJson((await compactDecrypt(box, key, options)).plaintext, schema)
  } catch {
    return null
  }
}

export async function sealFor(publicKey: string, content: unknown): Promise<string> {
  return new CompactEncrypt(writeJson(content))
    .setProtectedHeader({ alg: 'ECDH-ES', enc: ENC })
    .encrypt(await importKey(publicKey, 'ECDH-ES'))
}

export async function openWith<Schema extends z.ZodType>(
  pair: KeyPair,
  box: string,
  schema: Schema,
): Promise<z.output<Schema> | null> {
  return open(box, await importKey(pair, 'ECDH-ES'), 'ECDH-ES', schema)
}

/** The secret must be random and long: it is not stretched as a password would be. */
function keyFrom(secret: string): Uint8Array {
  return hash('parlor vault', secret)
}

export function sealUnder(secret: string, content: unknown): Promise<string> {
  return new CompactEncrypt(writeJson(content))
    .setProtectedHeader({ alg: 'dir', enc: ENC })
    .encrypt(keyFrom(secret))
}

export function openUnder<Schema extends z.ZodType>(
  secret: string,
  box: string,
  schema: Schema,
): Promise<z.output<Schema> | null> {
  return open(box, keyFrom(secret), 'dir', schema)
}
