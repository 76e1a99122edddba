import type { Channel, Membership } from '../../protocol/channels'
import type { ServerEvent } from '../../protocol/contract'
import type { Role } from '../../protocol/roles'
import type { ServerInfo } from '../../protocol/server'
import type { Snapshot } from '../../protocol/sync'
import { fold } from '../../protocol/text/fold'
import { may, rankOf, rolesOf, type Permission } from '../../protocol/text/permissions'
import type { OwnUser, Presence, User } from '../../protocol/users'
import { signInFirst } from '../dispatch/refusals'
import { channelOf } from '../dispatch/token-events'

/** What an event is about, as it was just before. */
export interface Before {
  channel?: Channel
  user?: User
  status?: Presence['status']
}

export type Picture = Pick<Snapshot, 'users' | 'channels' | 'roles'> &
  Partial<Pick<Snapshot, 'me' | 'server' | 'presence' | 'memberships'>>

/** What one session knows of the server, kept in step with its events. */
export class Mirror {
  readonly users = new Map<string, User>()
  /** Public ones, joined or not, and the user's own others. Never an encrypted one. */
  readonly channels = new Map<string, Channel>()
  /** By channel. New messages move `last_seq`, and leave `unread` as the server last gave it. */
  readonly memberships = new Map<string, Membership>()
  /** Highest rank first. */
  roles: Role[] = []
  server: ServerInfo | null = null
  account: OwnUser | null = null

  private readonly statuses = new Map<string, Presence['status']>()
  private readonly idsByName = new Map<string, string>()
  private readonly suffix: string

  constructor(gateway: string) {
    this.suffix = `#${gateway}`
  }

  get me(): OwnUser {
    if (!this.account) throw signInFirst()
    return this.account
  }

  /** Unique. This gateway's own guests lose their `#gateway`, unless a member has that name by now. */
  nameOf(userId: string): string {
    const username = this.users.get(userId)?.username ?? 'Unknown'
    if (!username.endsWith(this.suffix)) return username
    const bare = username.slice(0, -this.suffix.length)
    return this.idsByName.has(fold(bare)) ? username : bare
  }

  /** By `nameOf` or by username, whatever the letter case. */
  userNamed(name: string): User | undefined {
    const key = fold(name).replace(/^@/, '')
    return this.users.get(this.idsByName.get(key) ?? this.idsByName.get(key + this.suffix) ?? '')
  }

  /** A public or private channel, whatever the letter case, with or without `#`. */
  channelNamed(name: string): Channel | undefined {
    const key = fold(name).replace(/^# ?/, '')
    const named = this.rooms().filter((channel) => fold(channel.name) === key)
    return named.find(({ open }) => open) ?? named[0]
  }

  /** The public and private channels, `general` first. */
  rooms(): Channel[] {
    return [...this.channels.values()]
      .filter(({ kind }) => kind === 'public' || kind === 'private')
      .sort((a, b) => Number(b.permanent) - Number(a.permanent))
  }

  /** The other person of a direct conversation. */
  partnerIn({ member_ids }: Channel): string {
    return member_ids.find((id) => id !== this.me.id) ?? this.me.id
  }

  statusOf(userId: string): Presence['status'] {
    return this.statuses.get(userId) ?? 'offline'
  }

  /** Those who are not offline, of one channel or of all. */
  online(channel?: Channel): User[] {
    const ids = channel?.member_ids.filter((id) => this.statuses.has(id)) ?? this.statuses.keys()
    return [...ids].flatMap((id) => this.users.get(id) ?? [])
  }

  /** Lowest rank first. */
  rolesOf(user: User): Role[] {
    return rolesOf(this.roles, user)
  }

  rankOf(user: User): number {
    return rankOf(this.roles, user)
  }

  /** For telling clients what to offer. The dispatcher alone decides. */
  may(permission: Permission, channel?: Channel, user: User = this.me): boolean {
    return may(this.roles, user, permission, channel)
  }

  /** Nothing that an earlier user of the session saw is left for the next. */
  signIn(me: OwnUser): void {
    if (me.id !== this.account?.id) this.load({ users: [], channels: [], roles: [] })
    this.account = me
  }

  load(picture: Picture): void {
    const { users, channels, memberships, statuses, idsByName } = this
    for (const map of [users, channels, memberships, statuses, idsByName]) map.clear()
    this.account = picture.me ?? this.account
    this.server = picture.server ?? this.server
    this.roles = picture.roles ?? []
    for (const user of picture.users) this.putUser(user)
    for (const channel of picture.channels) channels.set(channel.id, channel)
    for (const one of picture.memberships ?? []) memberships.set(one.channel_id, one)
    for (const { user_id, status } of picture.presence ?? []) statuses.set(user_id, status)
  }

  /** Objects are replaced and never changed, so what it gives stays as it was. */
  apply(event: ServerEvent): Before {
    const channelId = channelOf(event) ?? ''
    const channel = this.channels.get(channelId)
    const before: Before = { channel }
    switch (event.type) {
      case 'server.updated':
        this.server = event.payload.server
        break
      case 'account.updated':
        before.user = this.account ?? undefined
        this.account = event.payload.me
        break
      case 'roles.changed':
        this.roles = event.payload.roles
        break
      case 'user.created':
      case 'user.updated':
        before.user = this.users.get(event.payload.user.id)
        this.putUser(event.payload.user)
        break
      case 'presence.changed': {
        const { user_id, status } = event.payload
        before.status = this.statusOf(user_id)
        if (status === 'offline') this.statuses.delete(user_id)
        else this.statuses.set(user_id, status)
        break
      }
      case 'channel.joined':
        this.memberships.set(channelId, event.payload.membership)
        this.channels.set(channelId, event.payload.channel)
        break
      case 'channel.created':
      case 'channel.updated':
        this.channels.set(channelId, event.payload.channel)
        break
      case 'channel.left':
      case 'channel.deleted':
        this.memberships.delete(channelId)
        if (event.type === 'channel.deleted' || channel?.kind !== 'public')
          this.channels.delete(channelId)
        break
      case 'channel.member_added':
      case 'channel.member_removed': {
        if (!channel) break
        const member_ids = channel.member_ids.filter((id) => id !== event.payload.user_id)
        if (event.type === 'channel.member_added') member_ids.push(event.payload.user_id)
        this.channels.set(channelId, { ...channel, member_ids: member_ids.sort() })
        break
      }
      case 'channel.read':
      case 'channel.alerts_set':
        this.amend(channelId, event.payload)
        break
      case 'message.created': {
        const { seq, created_at } = event.payload.message
        this.amend(channelId, { last_seq: seq, last_message_at: created_at })
        break
      }
      default:
    }
    return before
  }

  private amend(channelId: string, changes: Partial<Membership>): void {
    const membership = this.memberships.get(channelId)
    if (membership) this.memberships.set(channelId, { ...membership, ...changes })
  }

  private putUser(user: User): void {
    const earlier = this.users.get(user.id)
    if (earlier && !earlier.deleted) this.idsByName.delete(fold(earlier.username))
    this.users.set(user.id, user)
    if (!user.deleted) this.idsByName.set(fold(user.username), user.id)
  }
}
