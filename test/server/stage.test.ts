import fc from 'fast-check'
import { expect, it } from 'vitest'
import { Reception } from '../../server/media/forwarding/reception'
import {
  readPacket,
  stepsBetween,
  writePacket,
  type Packet,
} from '../../server/media/forwarding/rtp'
import { Stage } from '../../server/media/forwarding/stage'

const SPEECH: Packet = {
  ssrc: 7,
  sequence: 0,
  timestamp: 0,
  marker: false,
  level: 30,
  payload: Buffer.from('speech'),
}

function stageOf(voice_speakers: number) {
  const stage = new Stage({ voice_speakers, voice_packets_per_second: 100 })
  const enter = (name: string) => {
    const got: Packet[] = []
    const send = (_slot: number, bytes: Buffer) => void got.push(readPacket(Buffer.from(bytes))!)
    const voice = stage.enter(name, { send, slotsChanged: () => undefined })
    Object.assign(voice, { speaks: true, hears: true })
    let sequence = 65_530 - name.length * 9000
    const say = (now: number, changes: Partial<Packet> = {}) => {
      const own = { sequence: sequence++ & 0xffff, timestamp: now * 48, payload: Buffer.from(name) }
      stage.receive(voice, { ...SPEECH, ...own, ...changes }, now)
    }
    return { voice, got, say, skip: () => sequence++ }
  }
  return { enter }
}

it('reads what it wrote, and survives any bytes', () => {
  expect(readPacket(writePacket(SPEECH))).toEqual(SPEECH)
  const property = fc.property(fc.nat(63), fc.uint8Array({ maxLength: 90 }), (flags, rest) => {
    const packet = readPacket(Buffer.from([0x80 | flags, 111, ...rest]))
    expect(packet?.payload.length).not.toBe(0)
  })
  fc.assert(property, { seed: 3550, numRuns: 2000 })
})

it('numbers each slot without gaps, whoever speaks, mutes or deafens', () => {
  const act = fc.constantFrom('say', 'say', 'say', 'speaks', 'hears')
  const steps = fc.array(fc.tuple(fc.nat(3), act, fc.nat(700)), { maxLength: 80, size: 'max' })
  const property = fc.property(steps, (story) => {
    const { enter } = stageOf(2)
    const people = ['Ada', 'Bodo', 'Cyril', 'Dieter'].map(enter)
    let now = 0
    for (const [who, what, wait] of story) {
      const { voice, say } = people[who]!
      if (what === 'say') say((now += wait + 1))
      else voice[what] = !voice[what]
    }
    for (const { voice, got } of people) {
      expect(got.map(({ payload }) => payload.toString())).not.toContain(voice.userId)
      for (const ssrc of new Set(got.map((one) => one.ssrc))) {
        const slot = got.filter((one) => one.ssrc === ssrc)
        expect(slot.map(({ sequence }) => sequence)).toEqual(slot.map((_, index) => index + 1))
        const times = slot.map(({ timestamp }) => timestamp)
        expect(times).toEqual([...new Set(times)].sort((a, b) => a - b))
      }
    }
  })
  fc.assert(property, { seed: 7587, numRuns: 300 })
})

it('passes real loss on, but neither silence nor a flood', () => {
  const { enter } = stageOf(1)
  const [ada, { got }] = [enter('Ada'), enter('Bodo')]
  ada.say(0)
  ada.skip()
  ada.say(40)
  expect(stepsBetween(got[0]!.sequence, got[1]!.sequence)).toBe(2)
  ada.say(1000, { level: 127 })
  ada.say(1400, { payload: Buffer.alloc(1) })
  expect(got).toHaveLength(2)
  for (let sent = 0; sent < 500; sent++) ada.say(5000)
  expect(got).toHaveLength(102)
})

it('gives the last slot to a voice rather than to a hum', () => {
  const { enter } = stageOf(1)
  const [hum, ada, { got }] = [enter('hum'), enter('Ada'), enter('Bodo')]
  for (let now = 0; now < 3000; now += 20) {
    hum.say(now, { level: 55 })
    ada.say(now)
  }
  const speakers = got.map(({ payload }) => payload.toString())
  expect(speakers.lastIndexOf('hum')).toBe(speakers.indexOf('Ada') - 1)
})

it('reports to a sender the share that was lost', () => {
  const reception = new Reception()
  for (const sequence of [65_534, 65_535]) reception.count({ ...SPEECH, sequence }, 0)
  const report = reception.count({ ...SPEECH, sequence: 1 }, 1000)!
  expect([report.readUInt32BE(8), report[12], report.readUInt32BE(16)]).toEqual([7, 64, 65_537])
})
