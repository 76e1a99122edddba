import { createHash, createPrivateKey } from 'node:crypto'
import { signManifest } from '../../../main/updates/manifest'
import { makeKeyPair } from '../../../scripts/packaging/signing'

export const keys = makeKeyPair()
export const running = { version: '1.9.0', platform: 'linux', arch: 'x64' }
export const CONTENTS = 'the new version'

const sha512 = createHash('sha512').update(CONTENTS).digest('base64')
export const release = {
  ...running,
  version: '1.10.0',
  notes: 'Louder ringing.',
  files: [{ name: 'Parlor.deb', size: CONTENTS.length, sha512 }],
}

export function manifest(change = {}, pem = keys.privatePem) {
  return signManifest({ ...release, ...change }, createPrivateKey(pem))
}
