import type { Charter } from './charter'
import type { Entered } from './mls'
import type { Changes, Secrets } from './secrets'

/** What this device knows of one epoch. */
export interface KnownEpoch extends Pick<Charter, 'members' | 'check'> {
  /** Listed in its charter, but let in by no member, or under a dead identity. Their words are not shown. */
  strangers: string[]
  /** Whether a member made it. Nothing is sent under any other. */
  vouched: boolean
  key?: string
}

/** Small, and held in memory for every encrypted conversation. */
export interface Standing {
  /** The `seq` of the last message before encryption began. */
  since: number
  /** The user's identity whose first epoch, the root, was taken on trust. */
  root_identity: string | null
  /** Where the user's other device stood. It overrules whatever history the server shows this one. */
  anchor: { head: string; admitted: string[] } | null
  head: string | null
  /** Whom members have let in. Null before the root. */
  admitted: string[] | null
  /** Everyone who was ever let in: a false identity for any of them could have let others in. */
  met: string[]
  /** Whether some epoch of the user's lacks its key here. */
  lacking: boolean
  /** The recovery key that has been given all of the keys. */
  escrowed: string | null
}

/** The MLS side. */
export interface Membership {
  /** The group as of `epoch`. */
  current: (Pick<Entered, 'group'> & { epoch: string }) | null
  /** Commits that were sent, and may yet turn out to have been accepted. */
  pending: (Entered & { epoch: string })[]
  /** When this device last renewed its keys in the group. */
  renewed_at: number
  /** Inherited, for epochs whose charters have not been read yet. */
  inherited: Record<string, string>
}

export const STANDINGS = 'conversation/'

export function newStanding(since: number): Standing {
  const unknown = { anchor: null, root_identity: null, head: null, admitted: null, escrowed: null }
  return { since, ...unknown, met: [], lacking: false }
}

interface Entry {
  standing?: Partial<Standing>
  membership?: Partial<Membership>
  epochs?: Record<string, KnownEpoch>
  /** Other records that stand or fall with these. */
  besides?: Changes
  /** False for what could be worked out again from the server's epochs after a power cut. */
  durable?: boolean
}

/** One conversation's keys on this device. Memory follows the disk, and never runs ahead of it. */
export class Ledger {
  epochs = new Map<string, KnownEpoch>()
  membership: Membership = { current: null, pending: [], renewed_at: 0, inherited: {} }

  private loading: Promise<void> | undefined

  constructor(
    readonly channelId: string,
    public standing: Standing,
    private readonly secrets: Secrets,
  ) {}

  get head(): KnownEpoch | undefined {
    return this.epochs.get(this.standing.head ?? '')
  }

  /** Of all but the standing, which start-up has read. */
  load(): Promise<void> {
    const { secrets, channelId } = this
    const read = async (): Promise<void> => {
      this.epochs = await secrets.under(`epoch/${channelId}/`)
      this.membership = (await secrets.read(`group/${channelId}/`)) ?? this.membership
    }
    return (this.loading ??= read().catch((error: unknown) => {
      this.loading = undefined
      throw error
    }))
  }

  /** In one transaction, so that the group's state and the epoch that advanced it cannot part. */
  async enter({ epochs = {}, besides, durable = true, ...changed }: Entry): Promise<void> {
    const { channelId } = this
    const standing = { ...this.standing, ...changed.standing }
    const membership = { ...this.membership, ...changed.membership }
    const changes: Changes = { ...besides, [STANDINGS + channelId]: standing }
    if (changed.membership) changes[`group/${channelId}/`] = membership
    for (const [id, epoch] of Object.entries(epochs)) changes[`epoch/${channelId}/${id}`] = epoch
    await this.secrets.write(changes, { durable })

    this.standing = standing
    if (changed.membership) this.membership = membership
    for (const [id, epoch] of Object.entries(epochs)) this.epochs.set(id, epoch)
  }
}
