import { sha256 } from '@noble/hashes/sha2.js'
import { base64url, importJWK, type CryptoKey, type JWK } from 'jose'
import { Recent } from './recent'

export const { encode, decode } = base64url

/** P-256, in base64url: the uncompressed point, and the scalar. */
export interface KeyPair {
  public: string
  private: string
}

/** Signing, or agreeing on a key. No pair is used for both. */
export type KeyUse = 'ES256' | 'ECDH-ES'

const imported = new Recent<Promise<CryptoKey>>(2000)

export async function newKeyPair(): Promise<KeyPair> {
  const { subtle } = crypto
  const pair = await subtle.generateKey({ name: 'ECDSA', namedCurve: 'P-256' }, true, ['sign'])
  const point = new Uint8Array(await subtle.exportKey('raw', pair.publicKey))
  return { public: encode(point), private: (await subtle.exportKey('jwk', pair.privateKey)).d! }
}

export function importKey(key: string | KeyPair, use: KeyUse): Promise<CryptoKey> {
  const [point, d] = typeof key === 'string' ? [key] : [key.public, key.private]
  return imported.remember(`${use} ${point} ${d}`, async () => {
    const bytes = decode(point)
    const [x, y] = [encode(bytes.slice(1, 33)), encode(bytes.slice(33))]
    const jwk: JWK = { kty: 'EC', crv: 'P-256', x, y, ...(d && { d }) }
    return (await importJWK(jwk, use)) as CryptoKey
  })
}

export function hash(...parts: string[]): Uint8Array {
  return sha256(new TextEncoder().encode(JSON.stringify(parts)))
}

/** Names a key, a certificate or a charter by 132 bits of its hash. */
export function fingerprint(text: string): string {
  return encode(hash('parlor fingerprint', text)).slice(0, 22)
}
