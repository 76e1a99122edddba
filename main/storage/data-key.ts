import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto'
import type { Keyring } from './keyring'

const CIPHER = 'aes-256-gcm'
const KEY_BYTES = 32
const IV_BYTES = 12
const TAG_BYTES = 16

/** A data key as the cache holds it. Without a keyring it is as safe as its file, and no safer. */
export interface StoredKey {
  id: number
  wrapped: 0 | 1
  bytes: Uint8Array
}

/** The key under which a cache's secrets and outbox are sealed. */
export class DataKey {
  private constructor(
    readonly stored: StoredKey,
    private readonly secret: Buffer,
  ) {}

  /** Wrapped only if the keyring proves able to give it back. */
  static async make(id: number, keyring: Keyring | null): Promise<DataKey> {
    const secret = randomBytes(KEY_BYTES)
    const bytes = await keyring?.seal(secret.toString('base64')).catch(() => null)
    const wrapped = bytes && (await DataKey.open({ id, wrapped: 1, bytes }, keyring))
    return wrapped ?? new DataKey({ id, wrapped: 0, bytes: secret }, secret)
  }

  /** Null if the keyring that wrapped it is not this one. */
  static async open(stored: StoredKey, keyring: Keyring | null): Promise<DataKey | null> {
    const bytes = Buffer.from(stored.bytes)
    const secret = stored.wrapped
      ? Buffer.from((await keyring?.unseal(bytes).catch(() => null)) ?? '', 'base64')
      : bytes
    return secret.length === KEY_BYTES ? new DataKey(stored, secret) : null
  }

  get id(): number {
    return this.stored.id
  }

  /** `place` is bound to the result, which opens nowhere else. */
  seal(place: string, text: string): Buffer {
    const iv = randomBytes(IV_BYTES)
    const cipher = createCipheriv(CIPHER, this.secret, iv).setAAD(Buffer.from(place))
    return Buffer.concat([iv, cipher.update(text, 'utf8'), cipher.final(), cipher.getAuthTag()])
  }

  /** Null if it is damaged. */
  unseal(place: string, sealed: Uint8Array): string | null {
    try {
      const iv = sealed.subarray(0, IV_BYTES)
      const decipher = createDecipheriv(CIPHER, this.secret, iv, { authTagLength: TAG_BYTES })
      decipher.setAAD(Buffer.from(place)).setAuthTag(sealed.subarray(-TAG_BYTES))
      const text = decipher.update(sealed.subarray(IV_BYTES, -TAG_BYTES))
      decipher.final()
      return text.toString()
    } catch {
      return null
    }
  }
}
