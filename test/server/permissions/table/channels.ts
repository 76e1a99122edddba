import { ADMINS, MEMBERS, MODERATORS, READERS, type Table } from '../rules'
import type { Scene } from '../scene'

export async function joined(scene: Scene) {
  const channel = await scene.channel()
  await scene.me.request('channel.join', channel)
  return channel
}

async function withNewcomer({ peer, room, newcomer }: Scene) {
  const member = { ...room, ...(await newcomer()) }
  await peer.request('channel.invite', member)
  return member
}

export const table: Table = {
  'channel.list': { who: READERS },
  'channel.create': { who: MEMBERS, given: ({ name }) => ({ name: name() }) },
  'channel.update': [
    { when: 'its name', who: ADMINS, given: ({ room, name }) => ({ ...room, name: name() }) },
    {
      when: 'its privacy',
      who: ADMINS,
      given: async (scene) => ({ ...(await joined(scene)), kind: 'private' }),
    },
    {
      when: 'its switches',
      who: MODERATORS,
      given: ({ room }) => ({ ...room, polls_enabled: true, questions: 'moderated' }),
    },
    {
      when: 'a switch and more',
      who: ADMINS,
      given: ({ room }) => ({ ...room, polls_enabled: true, slow_ms: 5000 }),
    },
    {
      when: 'a switch from outside',
      who: ADMINS,
      given: async ({ channel }) => ({ ...(await channel()), polls_enabled: true }),
    },
  ],
  'channel.override': {
    who: ADMINS,
    given: ({ room }) => ({ ...room, role_id: 'guest', deny: ['react'] }),
  },
  'channel.delete': { who: ADMINS, given: joined },
  'channel.clear': { who: ADMINS, given: ({ room }) => room, confirmed: true },
  'channel.kick': { who: MODERATORS, given: withNewcomer },
  'channel.join': [
    { when: 'public', who: READERS, given: ({ channel }) => channel() },
    {
      when: 'private',
      who: [],
      given: ({ channel }) => channel({ kind: 'private' }),
      refusal: 'not_found',
    },
  ],
  'channel.invite': {
    who: MEMBERS,
    given: async ({ room, newcomer }) => ({ ...room, ...(await newcomer()) }),
  },
  'channel.leave': { who: READERS, given: joined },
  'channel.mark_read': { who: READERS, given: ({ room }) => ({ ...room, seq: 1000 }) },
  'channel.set_alerts': { who: READERS, given: ({ room }) => ({ ...room, notify: 'none' }) },
  'dm.open': { who: MEMBERS, given: ({ newcomer }) => newcomer() },
}
