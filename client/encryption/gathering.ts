import type { Params, Reply } from '../../protocol/contract'
import { ParlorError } from '../../protocol/errors'
import type { Request } from '../connection'
import type { AccountState } from '../state'
import type { Conversation } from './conversation'

export interface GatheringOptions {
  request: Request
  state(): AccountState
  settled(): Promise<void>
  /** Whether that user has, or is known to have had, an identity key. */
  hasKeys(userId: string): boolean
  conversation(channelId: string): Conversation | undefined
  /** From here on this device sends no plain text there, whatever the server says. */
  mark(channelId: string, since: number): Conversation
}

/** Opens conversations encrypted wherever everyone can be, and changes who is in them. */
export class Gathering {
  constructor(private readonly options: GatheringOptions) {}

  async openDirect(params: Params<'dm.open'>): Promise<Reply<'dm.open'>> {
    const { options } = this
    const encrypted = params.encrypted ?? (await this.allHaveKeys([params.user_id]))
    const reply = await options.request('dm.open', { ...params, encrypted })
    const { id, encrypted_seq } = reply.channel
    if (encrypted && !options.state().memberships[id]?.last_seq) options.mark(id, 0)
    // The caller may go by the reply, which the server's events need not bear out.
    else if (encrypted_seq !== undefined) options.mark(id, encrypted_seq)
    return reply
  }

  async createGroup(params: Params<'group.create'>): Promise<Reply<'group.create'>> {
    const { options } = this
    const encrypted = params.encrypted ?? (await this.allHaveKeys(params.user_ids))
    const reply = await options.request('group.create', { ...params, encrypted })
    if (!encrypted) return reply
    const conversation = options.mark(reply.channel.id, 0)
    await conversation.begin([options.state().me.id, ...params.user_ids])
    // If this fails, whoever writes first founds the group.
    await conversation.reshape().catch(() => undefined)
    return reply
  }

  async encrypt(params: Params<'channel.encrypt'>): Promise<Reply<'channel.encrypt'>> {
    const { options } = this
    const { channel_id } = params
    const shown = options.state().channels[channel_id]?.member_ids ?? []
    const reply = await options.request('channel.encrypt', params)
    const conversation = options.mark(
      channel_id,
      options.state().memberships[channel_id]?.last_seq ?? 0,
    )
    await conversation.begin(shown)
    await conversation.reshape().catch(() => undefined)
    return reply
  }

  /** For someone whom the server lists already, this is how a member lets them in. */
  async invite(params: Params<'channel.invite'>): Promise<Reply<'channel.invite'>> {
    const { options } = this
    const { channel_id, user_id } = params
    const conversation = options.conversation(channel_id)
    if (!conversation) return options.request('channel.invite', params)

    const { channels, users } = options.state()
    const listed = channels[channel_id]?.member_ids.includes(user_id)
    if (!listed && !options.hasKeys(user_id)) {
      throw new ParlorError(
        'conflict',
        `${users[user_id]?.username ?? 'That account'} cannot read encrypted conversations. A person can once they have signed in with an up-to-date app.`,
        { field: 'user_id' },
      )
    }
    return {
      channel: (await conversation.reshape(listed ? { admit: user_id } : { add: user_id }))!,
    }
  }

  /** The removal holds without this commit, but with it the server cannot quietly undo it. */
  async remove<Name extends 'group.remove' | 'channel.kick'>(
    name: Name,
    params: Params<Name>,
  ): Promise<Reply<Name>> {
    const reply = await this.options.request(name, params)
    await this.options
      .conversation(params.channel_id)
      ?.reshape()
      .catch(() => undefined)
    return reply
  }

  private async allHaveKeys(userIds: string[]): Promise<boolean> {
    const { options } = this
    await options.settled()
    return [options.state().me.id, ...userIds].every((id) => options.hasKeys(id))
  }
}
