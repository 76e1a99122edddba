import { randomBytes } from 'node:crypto'
import { openJsonFile } from './json-file'

/** Made when it is first needed. Not sealed: a keyring that changed would lock a guest out for good. */
export function guestSecret(): string {
  const file = openJsonFile('guest')
  const stored = file.get('secret')
  if (typeof stored === 'string' && stored.length >= 32) return stored
  const secret = randomBytes(32).toString('hex')
  file.set('secret', secret)
  return secret
}
