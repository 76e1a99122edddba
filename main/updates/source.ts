import { createPublicKey, type KeyObject } from 'node:crypto'

/** Where updates come from, and the key that must have signed them. */
export interface UpdateSource {
  /** A folder's URL, ending in a slash. */
  feed: string
  /** Ed25519, as SPKI in base64. */
  key: string
}

const LOOPBACK = ['127.0.0.1', '[::1]', 'localhost']

export function isSafeAddress({ protocol, hostname }: URL): boolean {
  return protocol === 'https:' || (protocol === 'http:' && LOOPBACK.includes(hostname))
}

export function publicKeyOf(key: string): KeyObject {
  return createPublicKey({ key: Buffer.from(key, 'base64'), format: 'der', type: 'spki' })
}

function isEd25519(key: string): boolean {
  try {
    return publicKeyOf(key).asymmetricKeyType === 'ed25519'
  } catch {
    return false
  }
}

/** Reads the two build variables. Throws a sentence for the person who set them. */
export function readSource(env: NodeJS.ProcessEnv): UpdateSource | null {
  const feed = env.PARLOR_UPDATE_FEED?.trim()
  const key = env.PARLOR_UPDATE_KEY?.trim()
  if (!feed && !key) return null
  if (!feed || !key) {
    throw new Error('Set both PARLOR_UPDATE_FEED and PARLOR_UPDATE_KEY, or neither.')
  }
  const url = URL.canParse(feed) ? new URL(feed) : null
  if (!url || !isSafeAddress(url)) {
    throw new Error('PARLOR_UPDATE_FEED must be an https URL. Plain http is for loopback only.')
  }
  if (url.username || url.password || url.search || url.hash) {
    throw new Error('PARLOR_UPDATE_FEED must name a folder, with no password, query or fragment.')
  }
  if (!isEd25519(key)) {
    throw new Error(
      'PARLOR_UPDATE_KEY must be the public key that `npm run release -- key` prints.',
    )
  }
  return { feed: url.href.replace(/\/?$/, '/'), key }
}
