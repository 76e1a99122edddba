import { execFileSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as delay } from 'node:timers/promises'
import { hashPassword } from '../../server/features/auth/passwords'
import { announceUsers, createUser } from '../../server/features/users/users'
import { openStore } from '../../server/store/open'
import { RawSocket } from '../support/raw-socket'
import { VoicePeer } from '../support/voice-peer'
import { PASSWORD } from './fill'
import { serve } from './served'

const SPEAKERS = 3
const FRAME_MS = 20
/** In silence, Opus still sends a frame this often. */
const QUIET_EVERY = 20
const LEAST_DELIVERED = 0.98

export type RoomFigures = Record<'room_cores' | 'room_people' | 'room_delivered', number>

/** Of all threads. */
function cpuSeconds(pid: number): number {
  if (process.platform !== 'linux') {
    const time = execFileSync('ps', ['-o', 'time=', '-p', String(pid)], { encoding: 'utf8' })
    return time.split(':').reduce((sum, part) => sum * 60 + Number(part), 0)
  }
  const ticks = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1]!.split(' ').slice(11, 13)
  return (Number(ticks[0]) + Number(ticks[1])) / 100
}

async function addPeople(data: string, names: string[]): Promise<void> {
  const password_hash = await hashPassword(PASSWORD)
  const store = await openStore(data)
  await store.write(async (unit) => {
    for (const username of names) {
      const email = `${username}@example.org`
      await createUser(unit, { username, email, password_hash, role: 'member' })
    }
    await announceUsers(unit)
  })
  await store.close()
}

/** Returns how many frames each speaker sent. */
async function talk(peers: VoicePeer[], seconds: number): Promise<number> {
  const frames = (seconds * 1000) / FRAME_MS
  const start = performance.now()
  for (let frame = 0; frame < frames; frame++) {
    for (const [index, peer] of peers.entries()) {
      if (index >= SPEAKERS) {
        if ((frame + index) % QUIET_EVERY === 0) peer.say({ level: 127 })
        continue
      }
      // Real speakers are not in step, so each packet wakes the server by itself.
      await delay(Math.max(0, start + (frame + index / SPEAKERS) * FRAME_MS - performance.now()))
      peer.say()
    }
  }
  return frames
}

/** The CPU of a real server while three speak in a full voice channel. */
export async function measureRoom({ people = 50, seconds = 10 } = {}): Promise<RoomFigures> {
  const data = mkdtempSync(join(tmpdir(), 'parlor-room-'))
  const names = Array.from({ length: people }, (_, index) => `person${index}`)
  await addPeople(data, names)
  const served = await serve(data)
  const peers: VoicePeer[] = []
  try {
    const sockets: RawSocket[] = []
    for (const login of names) {
      const socket = await RawSocket.open(served.url)
      await socket.request('auth.login', { login, password: PASSWORD })
      await socket.request('sync.start')
      sockets.push(socket)
    }
    const { channel } = await sockets[0]!.request('channel.create', { name: 'lounge', voice: true })
    await Promise.all(
      sockets.map(async (socket, tag) => {
        await socket.request('voice.join', { channel_id: channel.id })
        peers.push(await VoicePeer.connect(socket, tag))
      }),
    )
    const arrived = (): number =>
      peers.flatMap(({ heard }) => [...heard.values()]).reduce((sum, count) => sum + count, 0)
    await talk(peers, 1)
    await delay(200)

    const before = { cpu: cpuSeconds(served.pid), time: performance.now(), arrived: arrived() }
    const frames = await talk(peers, seconds)
    const cores = ((cpuSeconds(served.pid) - before.cpu) * 1000) / (performance.now() - before.time)
    await delay(200)
    const delivered = (arrived() - before.arrived) / (frames * SPEAKERS * (people - 1))
    if (delivered < LEAST_DELIVERED) throw new Error(`Only ${delivered} of the sound arrived.`)
    return { room_cores: cores, room_people: people, room_delivered: delivered }
  } finally {
    for (const peer of peers) peer.close()
    await served.stop()
    rmSync(data, { recursive: true, force: true })
  }
}
