import type { Channel } from '../../protocol/channels'
import type { KeyPair } from '../../protocol/crypto/keys'
import { epochOf } from '../../protocol/crypto/statements'
import { hasCode, ParlorError } from '../../protocol/errors'
import type { Withheld } from '../../protocol/messages'
import { commit, fits, identityChanged, makePlan, type Intent } from './committing'
import { notApproved, type Inheritance, type OwnDevice } from './device'
import { seal, unseal, type Body, type Said } from './envelope'
import { catchUp } from './following'
import { oneAtATime } from './in-turn'
import type { Ledger } from './ledger'
import { answerWants, collect, escrow, learn, seek } from './sharing'
import type { Surroundings } from './surroundings'

/** Each lost race means that someone else's commit won, so few are needed. */
const TRIES = 6

export interface ConversationOptions extends Surroundings {
  /** Resolves once the device's standing with the server is known. */
  settled(): Promise<void>
  changed(): void
  /** What was withheld for want of a key may be readable now. */
  keysArrived(): void
}

type Heritage = Inheritance['conversations'][string]

/** One encrypted conversation on this device. Its work is done one piece at a time. */
export class Conversation {
  /** Users for whom the server listed a device that was not let in. */
  refused: string[] = []

  private readonly inTurn = oneAtATime()
  /** The epoch that was last found fit to send under, and the device that found it so. */
  private checked: { epoch: string; device: OwnDevice } | null = null
  /** Epochs for which a reader was told to wait. */
  private readonly awaited = new Set<string>()

  constructor(
    readonly ledger: Ledger,
    private readonly around: ConversationOptions,
  ) {}

  /** Puts on the disk that the conversation is encrypted. */
  remember(): Promise<void> {
    return this.inTurn(() => this.ledger.enter({}))
  }

  /** The people whom this user chose, for a group that has no epoch yet. */
  begin(chosen: string[]): Promise<void> {
    return this.working(async () => {
      if (this.ledger.standing.head === null)
        await this.ledger.enter({ standing: { admitted: chosen } })
    })
  }

  /** Reads new epochs, and seeks and keeps their keys. */
  refresh(): Promise<void> {
    return this.online(async (device) => {
      await catchUp(this.around, this.ledger, device)
      await seek(this.around, this.ledger, device)
      await escrow(this.around, this.ledger)
    })
  }

  answer(): Promise<void> {
    return this.online(async (device) => {
      await catchUp(this.around, this.ledger, device)
      await answerWants(this.around, this.ledger)
    })
  }

  recover(recovery: KeyPair): Promise<void> {
    return this.online(async (device) => {
      await catchUp(this.around, this.ledger, device)
      await collect(this.around, this.ledger, 'recovery', recovery)
      await seek(this.around, this.ledger, device)
    })
  }

  /** Brings the group in line with the conversation's members now, and not at the next message. */
  reshape(intent: Intent = {}): Promise<Channel | null> {
    return this.online((device) => this.prepare(device, intent))
  }

  /** `deliver` is called again with a new envelope if the group has changed meanwhile. */
  async send<Result>(body: Body, deliver: (sealed: string) => Promise<Result>): Promise<Result> {
    for (let tries = 1; ; tries++) {
      const sealed = await this.online(async (device) => {
        if (!this.isReady(device)) await this.prepare(device, {})
        if (!this.isReady(device)) throw unsettled()
        const { channelId: channel_id, standing, head } = this.ledger
        return seal(device, head!.key!, { channel_id, epoch_id: standing.head!, body })
      })
      try {
        return await deliver(sealed)
      } catch (error) {
        if (!hasCode(error, 'stale_epoch')) throw error
        this.checked = null
        if (tries === TRIES) throw unsettled()
      }
    }
  }

  async open(sealed: string): Promise<Said | Withheld> {
    const { ledger, around } = this
    const id = epochOf(sealed)
    await ledger.load()
    const read = ledger.epochs.has(id) || (await this.lookFor(id))
    const epoch = ledger.epochs.get(id)
    if (epoch?.key) return (await unseal(sealed, ledger.channelId, epoch)) ?? 'forged'
    if (!epoch && read) return 'forged'
    const theirs = epoch?.members[around.state().me.id]
    if (epoch && around.device.code === null && !around.device.isOwn(theirs)) return 'earlier'
    this.awaited.add(id)
    return 'waiting'
  }

  async bequeath(mostKeys: number): Promise<Heritage> {
    await this.ledger.load()
    const { standing, epochs } = this.ledger
    const held = [...epochs].flatMap(([id, { key }]) => (key ? [[id, key] as const] : []))
    const keys = Object.fromEntries(held.slice(0, mostKeys))
    const { since, head, admitted } = standing
    return { since, anchor: head && admitted ? { head, admitted } : null, keys }
  }

  inherit({ since, anchor, keys }: Heritage): Promise<void> {
    const { ledger } = this
    return this.working(async () => {
      const unread = await learn(ledger, Object.entries(keys))
      await ledger.enter({
        standing: {
          since: Math.min(since, ledger.standing.since),
          ...(ledger.standing.admitted === null && { anchor }),
        },
        membership: { inherited: Object.fromEntries(unread.map((id) => [id, keys[id]!])) },
      })
    })
  }

  /** False if the server could not be asked. */
  private lookFor(id: string): Promise<boolean> {
    const look = async (device: OwnDevice): Promise<boolean> => {
      if (this.ledger.epochs.has(id)) return true
      await catchUp(this.around, this.ledger, device)
      await seek(this.around, this.ledger, device)
      return true
    }
    return this.online(look).catch(() => false)
  }

  private refuseDoubted(): void {
    const doubted = this.ledger.standing.met.find((userId) => this.around.trust.isDoubted(userId))
    if (doubted) throw identityChanged(this.around, doubted)
  }

  private isReady(device: OwnDevice): boolean {
    this.refuseDoubted()
    const { standing, head, channelId } = this.ledger
    // Nobody reads along whom the person cannot see in the list of members.
    const shown = this.around.state().channels[channelId]?.member_ids ?? []
    return (
      this.checked?.device === device &&
      this.checked.epoch === standing.head &&
      head?.key !== undefined &&
      Object.keys(head.members).every((userId) => shown.includes(userId))
    )
  }

  private async prepare(device: OwnDevice, intent: Intent): Promise<Channel | null> {
    const { around, ledger } = this
    const { channelId: channel_id } = ledger
    // The server was put back to a copy from before encryption began.
    if (around.state().channels[channel_id]?.encrypted_seq === undefined) {
      await around.request('channel.encrypt', { channel_id })
    }
    for (let tries = 0; tries < TRIES; tries++) {
      const roster = await around.request('epoch.roster', { channel_id, add_user_id: intent.add })
      await catchUp(around, ledger, device)
      this.checked = null
      this.refuseDoubted()
      if (ledger.standing.admitted?.includes(device.holder.user_id) === false) {
        throw new ParlorError(
          'forbidden',
          'No member has let you into this conversation. Ask one to.',
        )
      }
      const plan = await makePlan(around, ledger, device.holder, roster, intent)
      this.refused = [...new Set(plan.refused)]
      if (!intent.add && !intent.admit && (await fits(ledger, plan, device.holder))) {
        this.checked = { epoch: ledger.standing.head!, device }
        return null
      }
      try {
        const { channel, epoch } = await commit(around, ledger, device, plan, intent)
        await catchUp(around, ledger, device)
        this.checked = { epoch, device }
        return channel
      } catch (error) {
        if (!hasCode(error, 'stale_epoch')) throw error
      }
    }
    throw unsettled()
  }

  private async online<Result>(work: (device: OwnDevice) => Promise<Result>): Promise<Result> {
    await this.around.settled()
    return this.working(() => {
      const device = this.around.device.active
      if (device) return work(device)
      throw this.around.device.code === null ? unsettled() : notApproved()
    })
  }

  private working<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.inTurn(async () => {
      await this.ledger.load()
      try {
        return await work()
      } finally {
        this.releaseReaders()
        this.around.changed()
      }
    })
  }

  private releaseReaders(): void {
    const { device, state } = this.around
    const decided = [...this.awaited].filter((id) => {
      const epoch = this.ledger.epochs.get(id)
      return epoch && (epoch.key ?? !device.isOwn(epoch.members[state().me.id]))
    })
    for (const id of decided) this.awaited.delete(id)
    if (decided.length > 0) this.around.keysArrived()
  }
}

/** The outbox tries again after this one. */
function unsettled(): ParlorError {
  return new ParlorError(
    'unavailable',
    'This conversation’s keys are being renewed. Try again in a moment.',
  )
}
