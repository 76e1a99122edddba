import { safeStorage } from 'electron'

export interface Keyring {
  seal(text: string): Promise<Buffer>
  /** Rejects if the keyring's key has changed since. */
  unseal(sealed: Buffer): Promise<string>
}

const modern: Keyring = {
  seal: (text) => safeStorage.encryptStringAsync(text),
  unseal: async (sealed) => (await safeStorage.decryptStringAsync(sealed)).result,
}

/** The fallback runtime has only the synchronous calls. */
const legacy: Keyring = {
  seal: (text) => new Promise((resolve) => resolve(safeStorage.encryptString(text))),
  unseal: (sealed) => new Promise((resolve) => resolve(safeStorage.decryptString(sealed))),
}

/** The system's keyring, or null. Linux's `basic_text` is a fixed key, and so counts as none. */
export async function findKeyring(): Promise<Keyring | null> {
  const present = safeStorage as Partial<typeof safeStorage>
  if (process.platform === 'linux' && present.getSelectedStorageBackend?.() === 'basic_text') {
    return null
  }
  if (present.isAsyncEncryptionAvailable) {
    return (await present.isAsyncEncryptionAvailable()) ? modern : null
  }
  return safeStorage.isEncryptionAvailable() ? legacy : null
}
