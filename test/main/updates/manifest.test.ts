import { generateKeyPairSync } from 'node:crypto'
import { once } from 'node:events'
import { createServer } from 'node:http'
import { describe, expect, it, onTestFinished } from 'vitest'
import { fetchManifest } from '../../../main/updates/feed'
import { judgeManifest, Refusal } from '../../../main/updates/manifest'
import { readSource } from '../../../main/updates/source'
import { makeKeyPair } from '../../../scripts/packaging/signing'
import { keys, manifest, release, running } from './feed-fixture'

const judge = (text) => judgeManifest(text, keys.publicKey, running)

describe('a manifest', () => {
  it('offers a newer version, comparing numbers and not text', () => {
    expect(judge(manifest())).toEqual(release)
  })

  it('offers nothing when it names the running version', () => {
    expect(judge(manifest({ version: '1.9.0' }))).toBeNull()
  })

  it.each([
    ['version', { version: '2.0.0' }],
    ['platform', { platform: 'darwin' }],
    ['architecture', { arch: 'arm64' }],
    ['notes', { notes: 'Send us your password.' }],
    ['checksum', { files: [{ ...release.files[0], sha512: `${'A'.repeat(86)}==` }] }],
  ])('is refused when its %s changed after signing', (_what, change) => {
    const altered = {
      ...JSON.parse(manifest()),
      release: JSON.stringify({ ...release, ...change }),
    }
    expect(() => judge(JSON.stringify(altered))).toThrow('Its signature is wrong.')
  })

  it.each([
    ['signature is wrong', () => manifest({}, makeKeyPair().privatePem)],
    ['signature is wrong', () => JSON.stringify({ ...JSON.parse(manifest()), signature: '' })],
    ['1.8.12, is older', () => manifest({ version: '1.8.12' })],
    ['another system', () => manifest({ arch: 'arm64' })],
    ['another system', () => manifest({ platform: 'win32' })],
    ['did not send a signed manifest', () => '<html>Sign in to the Wi-Fi</html>'],
    ['did not send a signed manifest', () => JSON.stringify(release)],
  ])('is refused with the cause: %s', (cause, text) => {
    expect(() => judge(text())).toThrow(Refusal)
    expect(() => judge(text())).toThrow(cause)
  })

  it('cannot name a file outside the feed', () => {
    expect(() => manifest({ files: [{ ...release.files[0], name: '../Parlor.deb' }] })).toThrow()
  })
})

describe('the feed and key of a build', () => {
  const read = (feed, key = keys.publicKey) =>
    readSource({ PARLOR_UPDATE_FEED: feed, PARLOR_UPDATE_KEY: key })

  it('may both be absent, but not one alone', () => {
    expect(read('', '')).toBeNull()
    expect(() => read('')).toThrow('or neither')
    expect(() => read('https://example.org', '')).toThrow('or neither')
  })

  it('must be https, except on loopback', () => {
    expect(read('https://example.org/parlor').feed).toBe('https://example.org/parlor/')
    expect(read('http://127.0.0.1:81/').feed).toBe('http://127.0.0.1:81/')
    for (const feed of ['http://example.org', 'http://127.0.0.1.example.org', 'file:///a', 'a']) {
      expect(() => read(feed)).toThrow('https')
    }
    expect(() => read('https://ann:secret@example.org')).toThrow('no password')
  })

  it('must be a public Ed25519 key', () => {
    const other = generateKeyPairSync('x25519').publicKey.export({ format: 'der', type: 'spki' })
    for (const key of [other.toString('base64'), keys.privatePem, 'key']) {
      expect(() => read('https://example.org', key)).toThrow('public key')
    }
  })
})

describe('fetching a manifest', () => {
  async function from(answer, waitMs?) {
    const server = createServer((_request, response) => answer(response)).listen(0, '127.0.0.1')
    onTestFinished(() => void server.close().closeAllConnections())
    await once(server, 'listening')
    return fetchManifest(fetch, `http://127.0.0.1:${server.address().port}/`, waitMs)
  }

  it('gives what the feed sent', async () => {
    expect(await from((response) => response.end('née'))).toBe('née')
  })

  it('stops reading one that is too large', async () => {
    await expect(from((response) => response.write(Buffer.alloc(300_000)))).rejects.toThrow('KiB')
  })

  it('gives up on a feed that never finishes', async () => {
    await expect(from((response) => response.write('{'), 100)).rejects.toThrow('too long')
  })

  it('reports the feed’s error', async () => {
    await expect(from((response) => response.writeHead(404).end())).rejects.toThrow('404')
  })
})
