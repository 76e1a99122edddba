import { base32crockford } from '@scure/base'
import { encode, hash, type KeyPair } from '../../protocol/crypto/keys'

/* What people read out, write down and compare. */

const RECOVERY_BYTES = 20
/** Enough that a server cannot search for the code behind a proof. */
const APPROVAL_BYTES = 10

export const RECOVERY_KEY_CHARACTERS = (RECOVERY_BYTES * 8) / 5

function inGroups(text: string, size: number, between: string): string {
  return text.match(new RegExp(`.{1,${size}}`, 'g'))!.join(between)
}

/** Drops what only spaces a code out, and reads look-alike letters as the digits that they resemble. */
export function tidyCode(typed: string): string {
  return typed
    .normalize('NFKC')
    .toUpperCase()
    .replace(/[^\p{L}\p{N}]/gu, '')
    .replace(/O/g, '0')
    .replace(/[IL]/g, '1')
}

export function newRecoveryKey(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(RECOVERY_BYTES))
  return inGroups(base32crockford.encode(bytes), 4, '-')
}

/** A secret of the waiting device, which reaches the approving one through the person alone. */
export function approvalCode(asking: KeyPair): string {
  const bytes = hash('parlor approval code', asking.private).slice(0, APPROVAL_BYTES)
  return inGroups(base32crockford.encode(bytes), 4, '-')
}

/** The same on both devices only if the server has told each the truth about both keys. */
export function approvalProof(code: string, identity: string, deviceKey: string): string {
  return encode(hash('parlor approval', tidyCode(code), identity, deviceKey))
}

/** Sixty digits, thirty for each person, and the same on both sides. */
export function safetyNumber(...people: [userId: string, identityId: string][]): string {
  const halves = people.map(([userId, identityId]) => {
    const bytes = hash('parlor safety number', userId, identityId)
    const number = bytes.reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n)
    return (number % 10n ** 30n).toString().padStart(30, '0')
  })
  return inGroups(halves.sort().join(''), 5, ' ')
}
