import { Readable } from 'node:stream'
import { expect, it } from 'vitest'
import { Uploads } from '../../client/uploads'

it('does not read on and on when a server answers an upload without end', async () => {
  let chunks = 0
  function* flood() {
    while (chunks++ < 1000) yield new Uint8Array(10_000)
  }
  const uploads = new Uploads({
    request: () => Promise.resolve({ file: { id: 'f' } }),
    exchange: () => Promise.resolve({ status: 200, headers: {}, body: Readable.from(flood()) }),
  } as never)
  expect(await uploads.send({ upload_id: 'u', name: 'a', type: '', size: 0 })).toBe('f')
  expect(chunks).toBeLessThan(50)
})
