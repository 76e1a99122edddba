import { z } from 'zod'
import { ParlorError } from '../../../protocol/errors'
import { command, text, type Command } from './command'
import { checkRoleNames, grant } from './permissions'

const type = z.enum(['text', 'voice'])
const details = {
  description: text.nullish(),
  permissions: z.record(text, z.array(text)).nullish(),
}

export const channelCommands: Record<string, Command> = {
  channels_get: (visit) => ({ val: visit.describeChannels() }),

  channel_create: command({ name: text, type, ...details }, async (visit, given) => {
    const { session, mirror } = visit
    const grants = given.permissions ?? {}
    checkRoleNames(mirror, grants)
    const { channel } = await session.request('channel.create', {
      name: given.name,
      description: given.description ?? '',
      voice: given.type === 'voice',
    })
    try {
      await grant(session, channel, grants)
    } catch (error) {
      // Or it would stay more open than was asked for.
      await session.request('channel.delete', { channel_id: channel.id })
      throw error
    }
    return { channel: visit.describe(mirror.channels.get(channel.id) ?? channel), created: true }
  }),

  channel_update: command(
    {
      current_name: text,
      updates: z.object({ name: text.optional(), type: type.optional(), ...details }),
    },
    async (visit, { current_name, updates }) => {
      const { session, mirror } = visit
      const { id, voice } = visit.channel(current_name)
      if (updates.type && (updates.type === 'voice') !== voice)
        throw new ParlorError('invalid_request', 'A channel’s type cannot be changed.')
      const grants = updates.permissions ?? {}
      checkRoleNames(mirror, grants)
      const { channel } = await session.request('channel.update', {
        channel_id: id,
        name: updates.name,
        description: updates.description === null ? '' : updates.description,
      })
      await grant(session, channel, grants)
      return { channel: visit.describe(mirror.channels.get(id) ?? channel), updated: true }
    },
  ),

  channel_move: command({ name: text, position: z.int().min(0) }, async (visit, given) => {
    const { id } = visit.channel(given.name)
    const others = visit.channels().filter((one) => one.id !== id)
    const next = others[given.position]
    await visit.session.request('channel.move', {
      channel_id: id,
      category_id: (next ?? others.at(-1))?.category_id ?? null,
      before_id: next?.id ?? null,
    })
    return { ...given, moved: true }
  }),

  channel_delete: command({ name: text }, async (visit, { name }) => {
    await visit.session.request('channel.delete', { channel_id: visit.channel(name).id })
    return { name, deleted: true }
  }),

  voice_join: command({ channel: text, peer_id: text }, (visit, { channel, peer_id }) =>
    visit.voice.join(visit.channel(channel), peer_id),
  ),
  voice_leave: ({ voice }) => voice.leave(),
  voice_mute: ({ voice }) => voice.mute(true),
  voice_unmute: ({ voice }) => voice.mute(false),
  voice_state: command({ channel: text }, (visit, { channel }) => {
    const { id, voice } = visit.channel(channel)
    if (!voice) throw new ParlorError('invalid_request', 'That is not a voice channel.')
    return { channel, participants: visit.voice.participants(id) }
  }),
}
