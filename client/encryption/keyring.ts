import type { ServerEvent } from '../../protocol/contract'
import { fingerprint } from '../../protocol/crypto/keys'
import { hasCode, ParlorError } from '../../protocol/errors'
import { retryWait } from '../backoff'
import type { Request } from '../connection'
import type { AccountState } from '../state'
import { safetyNumber } from './codes'
import { Conversation, type ConversationOptions } from './conversation'
import { Device, type Inheritance } from './device'
import { oneAtATime } from './in-turn'
import { Ledger, newStanding, STANDINGS, type Standing } from './ledger'
import { Packages } from './packages'
import type { Changes, Secrets } from './secrets'
import { Trust, type Pin } from './trust'
import type { EncryptionView } from './view'

/** As many as fit into one approval. The new device asks for the rest. */
const KEYS_HANDED_OVER = 4000
/** For each member, so that not all of a large group answer the same want. */
const ANSWER_SPREAD_MS = 20

export interface KeyringOptions {
  secrets: Secrets
  request: Request
  /** Makes no keys, so that conversations with this account stay plain. */
  keyless?: boolean
  state(): AccountState
  changed(): void
  keysArrived(): void
  /** Messages that were held back may go now. */
  unblocked(): void
  trouble(error: unknown): void
}

/** One account's keys: this device's, other people's, and those of each encrypted conversation. */
export class Keyring {
  readonly trust = new Trust()
  readonly device: Device
  readonly conversations = new Map<string, Conversation>()

  private readonly around: ConversationOptions
  private readonly inTurn = oneAtATime()
  private readonly timers = new Set<ReturnType<typeof setTimeout>>()
  private savedPins: Trust['pins'] = {}
  private unavailable = false
  private syncDue = false
  private failures = 0
  private stopped = false

  constructor(private readonly options: KeyringOptions) {
    const { secrets, request } = options
    const packages = new Packages(secrets, request)
    this.device = new Device({
      secrets,
      packages,
      request,
      me: () => options.state().me,
      bequeath: (withKeys) => this.bequeath(withKeys),
      inherit: (given) => this.inherit(given),
    })
    this.around = {
      ...options,
      packages,
      device: this.device,
      trust: this.trust,
      pins: (): Changes => (this.trust.pins === this.savedPins ? {} : { pins: this.trust.pins }),
      settled: () => this.settled(),
      changed: () => {
        this.savePins()
        options.changed()
      },
    }
  }

  async load(): Promise<void> {
    const { secrets } = this.options
    await this.device.load()
    this.savedPins = this.trust.pins = (await secrets.read<Record<string, Pin>>('pins')) ?? {}
    for (const [id, standing] of await secrets.under<Standing>(STANDINGS)) this.add(id, standing)
  }

  get view(): EncryptionView {
    const { device, trust } = this
    const { channels } = this.options.state()
    const people = Object.entries(trust.pins).map(
      ([id, { verified }]) =>
        [id, trust.isDoubted(id) ? 'changed' : verified ? 'verified' : 'known'] as const,
    )
    const conversations = [...this.conversations].map(([id, { ledger, refused }]) => {
      const { since, admitted, met } = ledger.standing
      const listed = channels[id]?.member_ids ?? []
      const strangers = listed.filter((userId) => admitted?.includes(userId) === false)
      const changed = [...new Set([...met, ...listed])].filter((userId) => trust.isDoubted(userId))
      return [id, { since, strangers, refused, changed }] as const
    })
    return {
      device: device.code
        ? { state: 'waiting', code: device.code, superseded: device.superseded }
        : { state: device.active ? 'ready' : this.unavailable ? 'unavailable' : 'unknown' },
      has_recovery_key: Boolean(device.status?.recovery),
      requests:
        (device.active &&
          device.status?.requests.map(({ device_id, name }) => ({ device_id, name }))) ??
        [],
      people: Object.fromEntries(people),
      conversations: Object.fromEntries(conversations),
    }
  }

  settled(): Promise<void> {
    return this.inTurn(() => Promise.resolve())
  }

  hasKeys(userId: string): boolean {
    const { me, users } = this.options.state()
    if (userId === me.id) return Boolean(this.device.active ?? this.device.code)
    return Boolean(users[userId]?.identity ?? this.trust.pins[userId])
  }

  mark(channelId: string, since: number): Conversation {
    const known = this.conversations.get(channelId)
    if (known) return known
    const conversation = this.add(channelId, newStanding(since))
    this.background(conversation.remember())
    return conversation
  }

  /** Notices what the server's state says of encryption. */
  follow(before: AccountState | null, state: AccountState): void {
    if (state.channels !== before?.channels) {
      for (const { id, encrypted_seq } of Object.values(state.channels)) {
        if (encrypted_seq !== undefined) this.mark(id, encrypted_seq)
      }
    }
    if (state.users === before?.users) return
    for (const userId of Object.keys(this.trust.pins)) {
      const identity = state.users[userId]?.identity
      if (identity && identity !== before?.users[userId]?.identity)
        this.trust.claim(userId, fingerprint(identity))
    }
    this.savePins()
  }

  hear({ type, payload }: ServerEvent): void {
    if (type === 'keys.changed') return this.sync()
    const conversation = 'channel_id' in payload && this.conversations.get(payload.channel_id ?? '')
    if (!conversation) return
    if (type === 'epoch.wanted') {
      const size = conversation.ledger.standing.admitted?.length ?? 0
      this.later(Math.random() * size * ANSWER_SPREAD_MS, () =>
        this.background(conversation.answer()),
      )
    } else if (
      type === 'epoch.created' ||
      type === 'channel.member_removed' ||
      (type === 'epoch.shared' && payload.holder_id === this.device.active?.holder.id)
    ) {
      this.background(conversation.refresh())
    }
  }

  /** At each connection, and whenever the server says that the user's keys have changed. */
  sync(): void {
    if (this.syncDue) return
    this.syncDue = true
    this.background(this.settle().then(() => this.catchUp()))
  }

  async approve(deviceId: string, code: string): Promise<void> {
    await this.settle()
    for (const conversation of this.joined()) await conversation.refresh()
    await this.inTurn(() => this.device.approve(deviceId, code))
  }

  /** Resolves once the server holds every key of the user's for it. */
  async makeRecoveryKey(): Promise<string> {
    const key = await this.inTurn(() => this.device.makeRecoveryKey())
    // The old key is void by now, so the new one must be shown even if the rest has to wait.
    await this.settle()
      .then(() => this.catchUp())
      .catch(() => undefined)
    return key
  }

  async recover(key: string): Promise<void> {
    const recovery = await this.inTurn(() => this.device.recover(key))
    await this.settle()
    for (const conversation of this.joined()) await conversation.recover(recovery)
  }

  async reset(): Promise<void> {
    await this.inTurn(() => this.device.reset())
    await this.settle()
  }

  /** Of the identity that the server shows now. Null if either has none. */
  safetyNumber(userId: string): string | null {
    const { me, users } = this.options.state()
    const [own, theirs] = [this.device.active?.holder.identity, users[userId]?.identity]
    return own && theirs ? safetyNumber([me.id, own], [userId, fingerprint(theirs)]) : null
  }

  /** `seen` is the safety number that the person was looking at. */
  async accept(userId: string, seen: string | null, verified: boolean): Promise<void> {
    if (seen !== this.safetyNumber(userId)) {
      throw new ParlorError(
        'conflict',
        'The safety number has just changed again. Look at it anew.',
      )
    }
    const published = this.options.state().users[userId]?.identity
    const current = published ? fingerprint(published) : this.trust.pins[userId]?.current
    if (current) this.trust.accept(userId, current, verified && seen !== null)
    await this.options.secrets.write({ pins: this.trust.pins })
    this.options.changed()
    this.options.unblocked()
  }

  savePins(): void {
    const { pins } = this.trust
    if (pins === this.savedPins) return
    this.savedPins = pins
    this.background(this.options.secrets.write({ pins }))
  }

  stop(): void {
    this.stopped = true
    this.timers.forEach(clearTimeout)
  }

  private settle(): Promise<void> {
    return this.inTurn(async () => {
      this.syncDue = false
      const before = this.device.active
      try {
        const { keyless = false } = this.options
        this.unavailable = keyless || this.options.state().me.confined_to !== undefined
        if (!this.unavailable) await this.device.settle()
      } catch (error) {
        this.unavailable = hasCode(error, 'unknown_method')
        if (!this.unavailable) throw error
      } finally {
        this.options.changed()
      }
      if (this.device.active && this.device.active !== before) this.options.unblocked()
    })
  }

  private async catchUp(): Promise<void> {
    if (!this.device.active) return
    const recovery = await this.device.recoveryKey()
    for (const { channel_id, epoch_id, wanted } of this.device.status?.conversations ?? []) {
      const conversation = this.conversations.get(channel_id)
      if (!conversation) continue
      const { head, lacking, escrowed } = conversation.ledger.standing
      const behind = head !== epoch_id || lacking || (recovery !== null && escrowed !== recovery.id)
      if (behind) await conversation.refresh().catch((error: unknown) => this.failed(error))
      if (wanted) await conversation.answer().catch((error: unknown) => this.failed(error))
    }
  }

  private joined(): Conversation[] {
    const { memberships } = this.options.state()
    return [...this.conversations].flatMap(([id, one]) => (memberships[id] ? [one] : []))
  }

  private async bequeath(withKeys: boolean): Promise<Pick<Inheritance, 'pins' | 'conversations'>> {
    const conversations: Inheritance['conversations'] = {}
    let room = withKeys ? KEYS_HANDED_OVER : 0
    for (const conversation of this.joined()) {
      const heritage = await conversation.bequeath(room)
      conversations[conversation.ledger.channelId] = heritage
      room -= Object.keys(heritage.keys).length
    }
    return { pins: this.trust.pins, conversations }
  }

  private async inherit({ pins, conversations }: Inheritance): Promise<void> {
    this.trust.inherit(pins)
    this.follow(null, this.options.state())
    for (const [id, heritage] of Object.entries(conversations)) {
      await this.mark(id, heritage.since).inherit(heritage)
    }
  }

  private add(channelId: string, standing: Standing): Conversation {
    const conversation = new Conversation(
      new Ledger(channelId, standing, this.options.secrets),
      this.around,
    )
    this.conversations.set(channelId, conversation)
    return conversation
  }

  private background(work: Promise<unknown>): void {
    work.catch((error: unknown) => this.failed(error))
  }

  /** The next connection, approval or membership takes up what failed for want of one. */
  private failed(error: unknown): void {
    if (this.stopped || hasCode(error, 'offline', 'unauthenticated', 'not_approved', 'not_found'))
      return
    this.options.trouble(error)
    this.later(retryWait(this.failures++), () => this.sync())
  }

  private later(ms: number, work: () => void): void {
    if (this.stopped) return
    const timer = setTimeout(() => {
      this.timers.delete(timer)
      work()
    }, ms)
    this.timers.add(timer)
  }
}
