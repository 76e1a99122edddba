import { createHash } from 'node:crypto'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import {
  FileCipher,
  largestWithin,
  newFileKey,
  sealedSize,
} from '../../client/encryption/file-cipher'
import { gather } from '../../client/transfer'

const bytesOf = (text) => Buffer.from(text, 'base64url')
const all = async (chunks) => Buffer.from(await gather(chunks, Infinity))
const noise = (size) => createHash('shake128', { outputLength: size }).update('seed').digest()
const cut = (bytes, step) =>
  Array.from({ length: Math.ceil(bytes.length / step) }, (_, index) =>
    bytes.subarray(index * step, (index + 1) * step),
  )

it('gives and reads the example of RFC 8188, section 3.1', async () => {
  const example = bytesOf('I1BsxtFttlv3u_Oo94xnmwAAEAAA-NAVub2qFgBEuQKRapoZu-IxkIva3MEB1PD-ly8Thjg')
  const key = Buffer.concat([bytesOf('yqdlZ-tYemfogSmv7Ws5PQ'), example.subarray(0, 16)])
  const cipher = await FileCipher.of(key.toString('base64url'), 15, 4096)
  expect(await all(cipher.encrypt([Buffer.from('I am the walrus')]))).toEqual(example)
  expect(String(await all(cipher.decrypt([example])))).toBe('I am the walrus')
})

it('reads the second record of the example in section 3.2, whose nonce has its number in it', async () => {
  const example = bytesOf(
    'uNCkWiNYzKTnBN9ji3-qWAAAABkCYTHOG8chz_gnvgOqdGYovxyjuqRyJFjEDyoF1Fvkj6hQPdPHI51OEUKEpgz3SsLWIqS_uA',
  )
  const key = Buffer.concat([bytesOf('BO3ZVPxUlnLORbVGMpbT1Q'), example.subarray(0, 16)])
  const cipher = await FileCipher.of(key.toString('base64url'), 16, 25)
  const second = cipher.decrypt([example.subarray(-25)], { first: 8, last: 15 })
  expect(String(await all(second))).toBe('e walrus')
})

it('gives back any range of a file of any size, however the bytes arrive', async () => {
  const shapes = fc.record({
    room: fc.integer({ min: 1, max: 40 }),
    records: fc.nat(4),
    beyond: fc.integer({ min: -1, max: 3 }),
    step: fc.integer({ min: 1, max: 90 }),
    ends: fc.tuple(fc.nat(), fc.nat()),
  })
  const property = fc.asyncProperty(shapes, async ({ room, records, beyond, step, ends }) => {
    const size = Math.max(0, room * records + beyond)
    const plain = noise(200).subarray(0, size)
    const cipher = await FileCipher.of(newFileKey(), size, room + 17)
    const sealed = await all(cipher.encrypt(cut(plain, step)))
    expect(sealed).toHaveLength(sealedSize(size, room + 17))
    expect(await all(cipher.decrypt(cut(sealed, step)))).toEqual(plain)
    if (size === 0) return

    const [first, last] = ends.map((end) => end % size).sort((a, b) => a - b)
    const cover = cipher.cover({ first, last })
    const fetched = cut(sealed.subarray(cover.first, cover.last + 1), step)
    expect(await all(cipher.decrypt(fetched, { first, last }))).toEqual(
      plain.subarray(first, last + 1),
    )
  })
  await fc.assert(property, { seed: 8188, numRuns: 200 })
})

it('notices a file that was cut short, lengthened, reordered or changed', async () => {
  const key = newFileKey()
  const cipher = await FileCipher.of(key, 24, 25)
  const sealed = await all(cipher.encrypt([noise(24)]))
  const [header, [one, two, three]] = [sealed.subarray(0, 21), cut(sealed.subarray(21), 25)]
  const spoilt = [
    [header, two, one, three],
    [sealed, three],
    ...[...sealed.keys()].map((length) => [sealed.subarray(0, length)]),
    ...[...sealed.keys()].map((at) => [sealed.map((byte, index) => byte ^ +(index === at))]),
  ]
  for (const chunks of spoilt) await expect(all(cipher.decrypt(chunks))).rejects.toThrow(/damaged/)

  const shorter = await FileCipher.of(key, 16, 25)
  await expect(all(shorter.decrypt([header, one, two]))).rejects.toThrow(/damaged/)
  await expect(all(cipher.decrypt([one], { first: 8, last: 9 }))).rejects.toThrow(/damaged/)
  await expect(FileCipher.of('no key', 1)).rejects.toThrow(/damaged/)
})

it('encrypts nothing but the size that it was told', async () => {
  const cipher = await FileCipher.of(newFileKey(), 10)
  for (const size of [9, 11]) await expect(all(cipher.encrypt([noise(size)]))).rejects.toThrow()
})

it.each([38, 1000, 65_557, 65_560, 65_575, 200_000_000])(
  'knows what fits into %i bytes',
  (room) => {
    expect(sealedSize(largestWithin(room))).toBeLessThanOrEqual(room)
    expect(sealedSize(largestWithin(room) + 1)).toBeGreaterThan(room)
  },
)
