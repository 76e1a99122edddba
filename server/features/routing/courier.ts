import type { Fate } from '../../../protocol/addressed'
import { ParlorError } from '../../../protocol/errors'
import { Groups } from '../../groups'
import type { Unit } from '../../store/store'
import type { Needs, Shared } from './exchange'
import {
  nextDue,
  transition,
  weightOf,
  type Answer,
  type Ending,
  type Held,
  type Letter,
  type Occurrence,
} from './mailbox'
import type { Monitor } from './monitor'
import { findRoutes } from './routes'
import { groupFor, tell, userGroup, type Reachable } from './station'
import { fateOf, trafficOf } from './views'

/** Carries out what a mailbox's transitions decide. All of it happens in turns of the store. */
export class Courier {
  /** By mailbox. */
  private readonly timers = new Map<string, NodeJS.Timeout>()
  /** By user id. */
  private readonly waiting = new Groups<symbol>()
  private closed = false

  constructor(
    private readonly shared: Shared,
    private readonly monitor: Monitor,
    private readonly services: Needs,
  ) {}

  async post(unit: Unit, letter: Letter): Promise<Fate> {
    if (this.closed) throw new ParlorError('unavailable', 'The server is shutting down.')
    const { address_sender_bytes, address_server_bytes } = this.services.limits
    const { id, source, to } = letter.heading
    const { sender, server } = await this.shared.mailboxes.load(source.user_id)
    const room =
      weightOf(letter) <= Math.min(address_sender_bytes - sender, address_server_bytes - server)
    await this.apply(unit, groupFor(to), { kind: 'posted', letter, room })
    const held = await this.shared.mailboxes.find(id)
    if (held) await this.monitor.note(trafficOf(held))
    return this.fate(unit, source.user_id, id)
  }

  /** Says whether the answer counted. */
  async answer(unit: Unit, userId: string, id: string, answer: Answer): Promise<boolean> {
    const held = await this.shared.mailboxes.find(id)
    if (!held?.sent || held.letter.recipientId !== userId) return false
    await this.apply(unit, groupFor(held.letter.heading.to), { kind: 'answered', id, answer })
    return true
  }

  async fate({ now }: Unit, senderId: string, id: string): Promise<Fate> {
    const held = await this.shared.mailboxes.find(id)
    const fate = held ? fateOf(held) : await this.shared.fates.find(id, now)
    if (fate?.source.user_id === senderId) return fate
    const message = 'You sent no such message, or its fate is no longer kept.'
    throw new ParlorError('not_found', message, { field: 'id' })
  }

  /** Takes the caller's place among those who wait first, so that a refusal has sent nothing. */
  async awaitFate(userId: string, ms: number, find: () => Promise<Fate>): Promise<Fate> {
    if (ms === 0) return find()
    const { limits, store } = this.services
    if (this.waiting.of(userId).size >= limits.address_waiting_requests) {
      const message = `At most ${limits.address_waiting_requests} of your requests can wait for an outcome at once.`
      throw new ParlorError('limit_exceeded', message, { limit: 'address_waiting_requests' })
    }
    const place = Symbol()
    this.waiting.add(userId, place)
    try {
      const fate = await find()
      if (fate.state !== 'pending') return fate
      await this.shared.fates.recorded(fate.id, ms)
      return await store.read((unit) => this.fate(unit, userId, fate.id))
    } finally {
      this.waiting.remove(userId, place)
    }
  }

  async apply(unit: Unit, group: string, occurrence: Occurrence): Promise<void> {
    const { mailboxes, stations } = this.shared
    const { db, now } = unit
    const box = await mailboxes.open(group)
    const posted = occurrence.kind === 'posted' ? occurrence.letter : null
    const letters = [...box.map(({ letter }) => letter), ...(posted ? [posted] : [])]
    if (letters.length === 0) return
    const { obstacle, reach } = await findRoutes(db, letters, await stations.within(group))
    const isPresent = (letter: Letter): boolean => reach(letter).length > 0
    const { limits } = this.services
    const step = transition(box, occurrence, { now, limits, isPresent, obstacle })
    await mailboxes.save(group, step.held)
    this.wakeIn(group, nextDue(step.held, limits) - now)

    for (const { letter, attempts } of step.sends) {
      const data: unknown = JSON.parse(letter.json)
      const payload = { ...letter.heading, data, attempt: attempts }
      tell(unit, reach(letter), { type: 'address.message', payload })
    }
    for (const { held, ending } of step.ended) {
      const fate = await this.record(held, ending, now)
      // The reply tells the sender of a message that ends as it is posted.
      if (held.letter !== posted) await this.report(unit, held.letter, fate)
    }
  }

  async close(unit: Unit): Promise<void> {
    this.closed = true
    for (const group of await this.shared.mailboxes.groups()) {
      await this.apply(unit, group, { kind: 'shutdown' })
    }
  }

  private async record(held: Held, ending: Ending, at: number): Promise<Fate> {
    const fate = fateOf(held, { ending, at })
    const entry = trafficOf(held, ending)
    await this.shared.fates.record(fate)
    await this.monitor.note(entry)
    if (ending.state === 'failed') {
      const { id, source, to, cause, attempts } = fate
      const facts = { message_id: id, sender_id: source.user_id, to, cause, attempts }
      this.services.log.info(facts, 'An addressed message could not be delivered')
      await this.shared.fates.addUndeliverable(entry)
    }
    return fate
  }

  private async report(unit: Unit, { socketId }: Letter, fate: Fate): Promise<void> {
    const userId = fate.source.user_id
    const listening = await this.shared.stations.within(userGroup(userId))
    const told: Reachable[] = listening.filter((station) => station.socketId !== socketId)
    if (socketId !== null) told.push({ userId, socketId })
    tell(unit, told, { type: 'address.settled', payload: { fate } })
  }

  private wakeIn(group: string, ms: number): void {
    const { store, log, limits } = this.services
    clearTimeout(this.timers.get(group))
    this.timers.delete(group)
    if (ms === Infinity) return
    const wake = (): void => {
      store
        .read((unit) => this.apply(unit, group, { kind: 'changed' }))
        .catch((error: unknown) => {
          log.warn({ err: error }, 'Could not retry addressed messages')
          if (!this.closed) this.wakeIn(group, limits.address_retry_ms)
        })
    }
    this.timers.set(group, setTimeout(wake, Math.min(ms, limits.address_retry_longest_ms)).unref())
  }
}
