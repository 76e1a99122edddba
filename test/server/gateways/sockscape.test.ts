import { once } from 'node:events'
import { createServer, type AddressInfo } from 'node:net'
import fc from 'fast-check'
import { expect, it, onTestFinished, vi } from 'vitest'
import { ParlorError } from '../../../protocol/errors'
import { bindPort } from '../../../server/gateways/doors'
import type { Site } from '../../../server/gateways/site'
import {
  decodePacket,
  encodePacket,
  PacketFramer,
  u16,
} from '../../../server/gateways/sockscape/packets'
import { shareGateways, startGateways, TcpPeer, type WsPeer } from '../../support/gateways'
import { startMailbox } from '../../support/mailbox'
import { PASSWORD } from '../../support/server'

const server = shareGateways(['sockscape'])
const [NO, YES] = [Buffer.of(0), Buffer.of(1)]

async function ask(peer: WsPeer | TcpPeer, id: number, ...regions: (Buffer | string)[]) {
  peer.send(encodePacket(id, regions))
  return decodePacket(await peer.nextBytes())
}

it('registers and logs in, with the protocol’s codes', async () => {
  const owner = await server.join('Olga', 'owner')
  const client = await server.ws('sockscape')
  const register = async (name, password = PASSWORD, email = `${name}@example.org`) =>
    (await ask(client, 1, name, password, email)).regions
  expect(await register('ann')).toEqual([NO, u16(0x131)])
  await owner.request('server.update', { joining: 'open' })
  expect(await register('ann')).toEqual([YES, u16(0)])
  expect(await register('ann')).toEqual([NO, u16(0x100)])
  expect(await register('!')).toEqual([NO, u16(0x101)])
  expect(await register('bo', PASSWORD, 'ann@example.org')).toEqual([NO, u16(0x110)])
  expect(await register('bo', PASSWORD, 'bo')).toEqual([NO, u16(0x111)])
  expect(await register('bo', 'x')).toEqual([NO, u16(0x120)])

  const [flag, secret] = (await ask(client, 0, 'ann', PASSWORD)).regions
  expect([flag, secret!.length]).toEqual([YES, 128])
  expect(String((await ask(client, 0, 'ann', 'no', u16(1))).regions[1])).toContain('is wrong')
  for (const code of [0x102, 0x102, 0x102, 0x100])
    expect(await ask(client, 0, 'nobody', 'no')).toEqual({ id: 0, regions: [NO, u16(code)] })
  await client.closed

  for (const bad of [encodePacket(9, []), Buffer.from('hello')]) {
    const other = await server.ws('sockscape')
    other.send(bad)
    expect(await other.closed).toBe(1002)
  }
})

it('takes a mailed code in place of the first password', async () => {
  const mailbox = await startMailbox()
  const own = await startGateways(['sockscape'], { smtp: mailbox.account })
  await (await own.join('Olga', 'owner')).request('server.update', { joining: 'open' })
  const client = await own.ws('sockscape')
  expect((await ask(client, 1, 'ann', PASSWORD, 'a@example.org')).regions).toEqual([NO, u16(0x130)])
  for (const password of [(await mailbox.next()).code, PASSWORD])
    expect((await ask(client, 0, 'ann', password)).regions[0]).toEqual(YES)
})

it('lists a slave with its status, for as long as it stays and its key holds', async () => {
  const owner = await server.signIn('Olga')
  await owner.request('directory.configure', { enabled: true })
  const { key, secret } = await owner.request('directory.create_key', { label: 'World' })
  const dial = () =>
    TcpPeer.open(Number(server.listening('sockscape').others[0]!.address.split(':')[1]))
  const hello = (licence, port = 9000) => ['World', u16(port), licence, Buffer.alloc(512)]
  const refused = (id, code) => ({ id: 1, regions: [Buffer.of(id), u16(code)] })
  const [client, slave, rival] = [await server.ws('sockscape'), await dial(), await dial()]
  const listed = (regions) =>
    vi.waitFor(async () => expect((await ask(client, 2)).regions).toEqual(regions))

  expect(await ask(slave, 1, u16(1), u16(2))).toEqual(refused(1, 0x200))
  await slave.dribble(encodePacket(0, ['World', u16(9000), secret, '']))
  expect(decodePacket(await slave.nextBytes())).toEqual({ id: 0, regions: [Buffer.of(0)] })
  slave.send(Buffer.concat([6, 7].map((users) => encodePacket(1, [u16(users), u16(50)]))))
  await listed([u16(1), expect.any(Buffer), Buffer.from('World'), u16(7)])
  expect((await owner.request('directory.settings')).keys[0]!.entry).toMatchObject({ capacity: 50 })
  expect((await owner.request('directory.list')).servers).toEqual([])

  expect(await ask(rival, 0, ...hello('wrong'))).toEqual(refused(0, 0x101))
  expect(await ask(rival, 0, ...hello(secret, 9001))).toEqual(refused(0, 0x102))
  expect(await ask(rival, 0, ...hello('wrong'))).toEqual(refused(0, 0x100))
  await rival.closed
  await slave.close()
  await listed([u16(0)])

  const again = await dial()
  expect((await ask(again, 0, ...hello(secret, 9001))).id).toBe(0)
  await owner.request('directory.revoke_key', { key_id: key.id })
  await listed([u16(0)])
  expect(await ask(again, 1, u16(1), u16(2))).toEqual(refused(1, 0x200))
})

it('moves a further port that is taken to a free one', async () => {
  const [holder, door] = [createServer().listen(0, '127.0.0.1'), createServer()]
  onTestFinished(() => [holder, door].forEach((one) => one.close()))
  await once(holder, 'listening')
  const { port } = holder.address() as AddressInfo
  expect(await bindPort({ address: '127.0.0.1' } as Site, door, port, true)).not.toBe(port)
  expect(door.listening).toBe(true)
})

it('decodes what it encodes however the reads fall, and refuses the rest', () => {
  expect(encodePacket(0, ['a', 'bc']).toString('hex')).toBe('b00b0000000d00020102616263')
  expect(encodePacket(0, [Buffer.alloc(254)]).toString('hex', 8, 11)).toBe('fe00fe')
  expect(encodePacket(0, [Buffer.alloc(65_536)]).toString('hex', 8, 13)).toBe('ff00010000')
  const sizes = fc.array(fc.constantFrom(0, 1, 253, 254, 255, 65_535, 65_536), { maxLength: 4 })
  const property = fc.property(
    fc.nat(255),
    sizes,
    fc.nat(24),
    fc.nat(255),
    (id, lengths, at, byte) => {
      const regions = lengths.map((length, index) => Buffer.alloc(length, index))
      const packet = encodePacket(id, regions)
      const stream = Buffer.concat([packet, packet])
      const framer = new PacketFramer()
      const frames = [stream.subarray(0, at), stream.subarray(at)].flatMap((chunk) => [
        ...framer.push(chunk, () => Infinity),
      ])
      expect(frames.map((frame) => frame.equals(packet))).toEqual([true, true])
      const decoded = decodePacket(packet)
      expect(decoded.id).toBe(id)
      expect(decoded.regions.map((region, index) => region.equals(regions[index]!))).toEqual(
        lengths.map(() => true),
      )
      packet[at] = byte
      try {
        decodePacket(packet)
      } catch (error) {
        expect(error).toBeInstanceOf(ParlorError)
      }
    },
  )
  fc.assert(property, { seed: 1 })
})
