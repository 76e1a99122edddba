import type { Database } from './database'

const IV_BYTES = 12

export interface Sealed {
  vault: number
  iv: Uint8Array<ArrayBuffer>
  bytes: ArrayBuffer
}

export interface Vault {
  /** `place` is bound to the result, which opens nowhere else. */
  seal(place: string, text: string): Promise<Sealed>
  /** Null if it is damaged, or its key is not to be had. It is then left where it is. */
  open(place: string, sealed: Sealed): Promise<string | null>
}

const encoder = new TextEncoder()

async function readKeys({ reader }: Database): Promise<Map<number, CryptoKey>> {
  const keys = new Map<number, CryptoKey>()
  for (const id of (await reader.getAllKeys('vaults')) as number[]) {
    // Some browsers wrap these with the system's keyring, and give nothing while that is away.
    const key: unknown = await reader.get('vaults', id).catch(() => null)
    if (key instanceof CryptoKey) keys.set(id, key)
  }
  return keys
}

/** Seals under a key that this browser will use, and hand to no script. */
export async function openVault(database: Database): Promise<Vault> {
  const { subtle } = crypto
  const keys = await readKeys(database)
  if (keys.size === 0) {
    const key = await subtle.generateKey({ name: 'AES-GCM', length: 256 }, false, [
      'encrypt',
      'decrypt',
    ])
    const id = await database.write(['vaults'], true, (transaction) =>
      transaction.objectStore('vaults').add(key),
    )
    keys.set(id as number, key)
  }
  const vault = Math.max(...keys.keys())
  const how = (place: string, iv: Sealed['iv']): AesGcmParams => ({
    name: 'AES-GCM',
    iv,
    additionalData: encoder.encode(place),
  })

  return {
    async seal(place, text) {
      const iv = crypto.getRandomValues(new Uint8Array(IV_BYTES))
      const bytes = await subtle.encrypt(how(place, iv), keys.get(vault)!, encoder.encode(text))
      return { vault, iv, bytes }
    },
    async open(place, sealed) {
      const key = keys.get(sealed.vault)
      const plain =
        key && (await subtle.decrypt(how(place, sealed.iv), key, sealed.bytes).catch(() => null))
      return plain ? new TextDecoder().decode(plain) : null
    },
  }
}

let asked = false

/** A browser that runs short of room clears other sites first, once it has agreed to this. */
export function askToPersist(): void {
  if (asked || !('storage' in navigator)) return
  asked = true
  navigator.storage.persist().catch(() => undefined)
}
