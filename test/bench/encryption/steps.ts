import { limits } from '../../../protocol/limits'
import type { Message } from '../../../protocol/messages'
import { PASSWORD } from '../fill'
import { until, type Machine } from './machine'
import { checkReading } from './verdict'
import type { Person, Place, World } from './world'

const WEEK_MS = 7 * 24 * 60 * 60 * 1000
const MOST_DEVICES = 4
const LONGEST_FUSE = 12
const RECENT = 10

/** False if the world offers no occasion for it. */
type Step = (world: World) => Promise<boolean>

interface Scene {
  place: Place
  members: string[]
  machine: Machine
}

async function scene(
  world: World,
  { group = false, online = true, keeper = false } = {},
): Promise<Scene | null> {
  const place = world.pick(world.places.filter((one) => !group || one.keeper))!
  const members = await world.membersOf(place)
  const machine = world.pick(
    world.signedIn.filter(
      ({ userId, plugged }) =>
        members.includes(userId) &&
        (plugged || !online) &&
        (!keeper || userId === place.keeper?.id),
    ),
  )
  if (machine?.plugged) await machine.client.request('channel.list', {})
  return machine ? { place, members, machine } : null
}

async function recentMessage(world: World, at: Scene, own: boolean): Promise<Message | undefined> {
  const { messages } = await at.machine.client.history.page(at.place.id, RECENT)
  return world.pick(
    messages.filter((one) => one.encrypted && (!own || one.author_id === at.machine.userId)),
  )
}

async function speak(world: World, { machine, place }: Scene): Promise<void> {
  await world.write(machine, place)
  await world.drain(machine)
}

/** For someone who is a member already, this still takes a commit. */
function invite(world: World, { machine, place }: Scene, user_id: string): Promise<void> {
  return world.despiteWarnings(machine, () =>
    machine.client.request('channel.invite', { channel_id: place.id, user_id }),
  )
}

async function edit(world: World, { machine }: Scene, { id }: Message): Promise<void> {
  const earlier = world.edits.get(id)
  const text = `Edit ${world.random()}`
  world.edits.set(id, { texts: [...(earlier?.texts ?? []), text], sure: earlier?.sure ?? false })
  await world.despiteWarnings(machine, () =>
    machine.client.request('message.edit', { message_id: id, text }),
  )
  world.edits.set(id, { texts: [text], sure: true })
}

function fuse({ random }: World): number {
  return 1 + Math.floor(random() * LONGEST_FUSE)
}

async function makeRoom(world: World, person: Person): Promise<void> {
  const [oldest, next, ...rest] = world.machinesOf(person)
  if (oldest && next && rest.length + 2 >= MOST_DEVICES) await world.signOut(oldest, next)
}

export const steps: Record<string, { weight: number; take: Step }> = {
  send: {
    weight: 440,
    async take(world) {
      const at = await scene(world, { online: world.random() < 0.85 })
      if (!at) return false
      await world.write(at.machine, at.place)
      // The rest are still on their way while the next steps are taken.
      if (world.random() < 0.7) await world.drain(at.machine)
      return true
    },
  },
  edit: {
    weight: 50,
    async take(world) {
      const at = await scene(world)
      const message = at && (await recentMessage(world, at, true))
      if (at && message) await edit(world, at, message)
      return Boolean(message)
    },
  },
  react: {
    weight: 50,
    async take(world) {
      const at = await scene(world)
      const message = at && (await recentMessage(world, at, false))
      if (!at || !message) return false
      const reaction = { message_id: message.id, emoji: '👍' }
      await world.despiteWarnings(at.machine, () =>
        at.machine.client.request('message.react', reaction),
      )
      return true
    },
  },
  offline: {
    weight: 190,
    async take(world) {
      const online = world.signedIn.filter(({ plugged }) => plugged)
      if (online.length > 2) await world.pick(online)!.goOffline()
      return online.length > 2
    },
  },
  online: {
    weight: 190,
    async take(world) {
      const machine = world.pick(world.signedIn.filter(({ plugged }) => !plugged))
      await machine?.goOnline()
      return Boolean(machine)
    },
  },
  add: {
    weight: 15,
    async take(world) {
      const at = await scene(world, { group: true })
      const person = at && world.pick(world.people.filter(({ id }) => !at.members.includes(id)))
      if (at && person) await invite(world, at, person.id)
      return Boolean(person)
    },
  },
  remove: {
    weight: 12,
    async take(world) {
      const at = await scene(world, { group: true, keeper: true })
      if (!at || at.members.length <= 2) return false
      const user_id = world.pick(
        world.people.filter(({ id }) => at.members.includes(id) && id !== at.machine.userId),
      )!.id
      await at.machine.client.request('group.remove', { channel_id: at.place.id, user_id })
      return true
    },
  },
  leave: {
    weight: 8,
    async take(world) {
      const at = await scene(world, { group: true })
      if (!at || at.members.length <= 2 || at.machine.userId === at.place.keeper?.id) return false
      await at.machine.client.request('channel.leave', { channel_id: at.place.id })
      return true
    },
  },
  crash: {
    weight: 30,
    async take(world) {
      const at = await scene(world)
      if (!at) return false
      const { machine, place } = at
      const message = world.random() < 0.2 ? await recentMessage(world, at, true) : undefined
      const commits = place.keeper && world.random() < 0.7
      const invited = world.pick(world.people)!.id
      machine.lightFuse(fuse(world))
      const work = message
        ? edit(world, at, message)
        : commits
          ? invite(world, at, invited)
          : speak(world, at)
      await work.catch((error: unknown) => {
        if (!machine.dead) throw error
      })
      await machine.crashAndRestart()
      return true
    },
  },
  crossed_commits: {
    weight: 6,
    async take(world) {
      const at = await scene(world, { group: true })
      const rivals = world.signedIn.filter(
        (one) => one.plugged && one !== at?.machine && at?.members.includes(one.userId),
      )
      const rival = world.pick(rivals)
      if (!at || !rival) return false
      await rival.client.request('channel.list', {})
      const sides = [at, { ...at, machine: rival }]
      await Promise.all(sides.map((side) => invite(world, side, world.pick(world.people)!.id)))
      return true
    },
  },
  exhausted_packages: {
    weight: 3,
    async take(world) {
      const at = await scene(world, { group: true })
      const person = at && world.pick(world.people.filter(({ id }) => !at.members.includes(id)))
      if (!at || !person) return false
      const { request } = at.machine.client
      for (const machine of world.machinesOf(person)) await machine.goOffline()
      const rows = await world.store.read(({ db }) =>
        db.selectFrom('device_keys').select('holder_id').where('user_id', '=', person.id).execute(),
      )
      const holder_ids = rows.flatMap(({ holder_id }) => holder_id ?? [])
      for (let left = limits.key_packages; left > 0; left--) {
        await request('epoch.claim', {
          channel_id: at.place.id,
          add_user_id: person.id,
          holder_ids,
        })
      }
      await invite(world, at, person.id)
      await speak(world, at)
      return true
    },
  },
  new_device: {
    weight: 2,
    async take(world) {
      const person = world.pick(world.people)!
      await makeRoom(world, person)
      const old = world.pick(world.machinesOf(person))
      if (!old) return false
      await old.goOnline()
      const fresh = await world.install(person)
      if (world.random() < 0.5) fresh.lightFuse(fuse(world))
      await world.approve(old, fresh)
      await fresh.crashAndRestart()
      await until(`${fresh.name} is ready`, () => fresh.standing === 'ready')
      return true
    },
  },
  recover: {
    weight: 2,
    async take(world) {
      const person = world.pick(world.people)!
      await makeRoom(world, person)
      const online = world.signedIn.filter(({ plugged }) => plugged)
      for (const machine of online) await machine.goOffline()
      const fresh = await world.install(person)
      await fresh.keyring.recover(person.recoveryKey)
      // Nobody else is there to hand it a key.
      await checkReading(world, [fresh], RECENT * 3)
      for (const machine of online) await machine.goOnline()
      return true
    },
  },
  sign_out: {
    weight: 2,
    async take(world) {
      const machine = world.pick(world.signedIn)!
      if (world.signedIn.length <= world.people.length + 2) return false
      await world.signOut(machine, world.pick(world.machinesOf({ id: machine.userId }))!)
      return true
    },
  },
  reset: {
    weight: 0.6,
    async take(world) {
      const person = world.pick(world.people)!
      const [first, ...others] = world.machinesOf(person)
      const lostAll = !first || world.random() < 0.5
      const machine = lostAll ? await world.install(person) : first
      await machine.goOnline()
      await machine.client.request('auth.confirm', { password: PASSWORD })
      await machine.keyring.reset()
      person.recoveryKey = await machine.keyring.makeRecoveryKey()
      if (lostAll && first) await world.signOut(first, machine)
      for (const other of others) {
        await other.goOnline()
        await world.approve(machine, other)
      }
      return true
    },
  },
  weeks_pass: {
    weight: 0.6,
    take(world) {
      world.skippedMs += (1 + Math.ceil(world.random() * 5)) * WEEK_MS
      return Promise.resolve(true)
    },
  },
}
