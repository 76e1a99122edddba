import fc from 'fast-check'
import { expect, it } from 'vitest'
import { ParlorError } from '../../../protocol/errors'
import {
  formatCommand,
  parseCommand,
  parseItem,
  parseOpening,
} from '../../../server/gateways/room/wire'
import { withToken } from '../../support/bots'
import { shareGateways, TcpPeer } from '../../support/gateways'

const server = shareGateways(['room'])
const UUID = /^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/
const ofType = (wanted) => (line) => line.type === wanted

async function opening(line: string) {
  const peer = await server.ws('room', '/ws/general')
  peer.send(line)
  return peer
}

const tokenFor = async (name) => (await (await opening(`JOIN:${name}`)).nextJson()).token

async function sit(name: string) {
  const token = await tokenFor(name)
  const peer = await opening(`SESSION:${token}`)
  await peer.nextJson(({ type, user }) => type === 'join' && user === name)
  return Object.assign(peer, { token })
}

it('carries every type of message, in one rising sequence', async () => {
  const ada = await server.join('Ada')
  const [ann, bo, cy] = [await sit('ann'), await sit('bo'), await sit('cy')]
  ann.send('plain\tand\nsimple')
  const first = await bo.nextJson(ofType('message'))
  expect(first).toMatchObject({ room: 'general', user: 'ann', content: 'plain\tand\nsimple' })
  expect(await ann.nextJson(ofType('message'))).toEqual(first)
  expect((await ada.next('message.created')).message.text).toBe(first.content)

  bo.send({ type: 'reply', reply_to: first.id, content: 'yes' })
  bo.send({ type: 'command', cmd: 'claim', params: ['the "big" one', '7'] })
  bo.send({ type: 'event', event_type: 'task_posted', content: 'soon' })
  bo.send({ type: 'direct_message', to: 'ann', content: 'psst' })
  expect(await ann.nextJson(ofType('reply'))).toMatchObject({ reply_to: first.id })
  expect((await ann.nextJson(ofType('command'))).params).toEqual(['the "big" one', '7'])
  expect(await ann.nextJson(ofType('event'))).toMatchObject({ content: 'soon' })
  expect(await ann.nextJson(ofType('dm'))).toMatchObject({ user: 'bo', to: 'ann', content: 'psst' })
  ann.send({ type: 'command', cmd: 'who', params: [] })
  expect(await ann.nextJson(ofType('system'))).toMatchObject({
    user: 'broker',
    content: 'online — Ada, ann, bo, cy',
  })
  await bo.close()
  expect(await ann.nextJson(ofType('leave'))).toMatchObject({ user: 'bo' })
  await ada.say('from the app')
  await cy.nextJson(({ user }) => user === 'Ada')
  expect(cy.frames.join()).not.toContain('psst')

  await ann.nextJson(({ user }) => user === 'Ada')
  const lines = ann.frames.map((frame) => JSON.parse(frame))
  expect(lines.map(({ seq }) => seq)).toEqual(lines.map((_line, at) => at + 1))
  for (const { id } of lines) expect(id).toMatch(UUID)
  const again = await opening(`SESSION:${ann.token}`)
  expect(await again.nextJson(ofType('message'))).toEqual(first)
  await again.nextJson(ofType('dm'))
})

it('refuses in its own words', async () => {
  await server.addUser('Member')
  const dee = await sit('dee')
  const codeOf = async (line) => (await (await opening(line)).nextJson()).code
  for (const line of ['JOIN:dee', 'DEE', 'JOIN:member', 'JOIN:broker'])
    expect(await codeOf(line)).toBe('username_taken')
  expect(await codeOf('SESSION:nope')).toBe('invalid_token')
  await expect(server.ws('room', '/ws/nowhere')).rejects.toThrow('404')
  dee.send('{broken')
  expect((await dee.nextJson(ofType('error'))).code).toBe('malformed')
  dee.send({ type: 'dm', to: 'Member', content: 'hi' })
  expect((await dee.nextJson(ofType('error'))).code).toBe('forbidden')
  dee.send('x'.repeat(70_000))
  expect((await dee.nextJson(ofType('error'))).code).toBe('limit_exceeded')
})

it('sets a status, and lets only a member’s token create, destroy and kick', async () => {
  const owner = await server.join('Olga', 'owner')
  const permissions = ['view', 'send', 'kick', 'create_channels', 'manage_channels'] as const
  const { token } = await withToken(server, owner, { permissions: [...permissions] })
  const [fay, gil] = [await sit('fay'), await sit('gil')]
  const command = async (peer, cmd, ...params) => {
    peer.send({ type: 'command', cmd, params })
    return (await peer.nextJson(ofType('system'))).content
  }
  expect(await command(fay, 'set_status', 'out,', 'late')).toBe('fay set status: out, late')
  expect(await command(gil, 'who')).toContain('fay: out; late')
  expect(await command(fay, 'set_status')).toBe('fay cleared their status')
  expect(await command(fay, 'kick', 'gil')).toContain('permission denied')
  expect(await command(await opening(`SESSION:${token}`), 'kick', 'gil')).toBe('gil was kicked')
  await gil.closed

  const arrange = async (first, second) => {
    const peer = await opening(first)
    peer.send(second)
    return peer.nextJson()
  }
  const names = async () => (await owner.request('channel.list')).channels.map(({ name }) => name)
  expect((await arrange('CREATE:den', { token: fay.token })).code).toBe('forbidden')
  expect(await arrange('CREATE:den', { token })).toEqual({ type: 'room_created', room: 'den' })
  expect((await arrange('DESTROY:den', fay.token)).code).toBe('room_not_found')
  expect(await names()).toContain('den')
  expect(await arrange('DESTROY:den', token)).toEqual({ type: 'room_destroyed', room: 'den' })
  expect(await names()).not.toContain('den')
})

it('keeps private messages from a token for one channel, and replays them as edited', async () => {
  const ida = await server.join('Ida')
  const { token } = await withToken(server, ida, {
    permissions: ['view', 'send'],
    channel_ids: [ida.general],
  })
  const narrow = await opening(`SESSION:${token}`)
  await narrow.nextJson(({ type, user }) => type === 'join' && user === 'Ida')
  const jo = await sit('jo')
  const [guest] = (await ida.request('user.search', { query: 'jo' })).users
  const { channel } = await ida.request('dm.open', { user_id: guest!.id })
  const secret = await ida.say('hush', channel.id)
  expect((await jo.nextJson(ofType('dm'))).content).toBe('hush')
  await ida.say('aloud')
  await narrow.nextJson(({ content }) => content === 'aloud')
  expect(narrow.frames.join()).not.toContain('hush')

  await ida.request('message.edit', { message_id: secret.id, text: 'never mind' })
  const again = await opening(`SESSION:${jo.token}`)
  expect((await again.nextJson(ofType('dm'))).content).toBe('never mind')
})

it('serves the local socket and HTTP, with tokens that outlast a restart', async () => {
  const { json: joined } = await server.http('room', '/api/general/join', {
    json: { username: 'eve' },
  })
  expect(joined).toEqual({ type: 'token', token: expect.stringMatching(UUID), username: 'eve' })
  expect(
    (await server.http('room', '/api/general/join', { json: { username: 'eve' } })).status,
  ).toBe(409)
  await server.restart()
  const { token } = joined
  const sent = await server.http('room', '/api/general/send', { token, json: { content: 'one' } })

  const local = await TcpPeer.open(server.listening('room').others[0]!.address)
  local.send(`\uFEFFROOM:general:TOKEN:${token}\r\nz`)
  await local.dribble('wö\r\n')
  expect(await local.nextJson()).toMatchObject({
    user: 'eve',
    content: 'zwö',
    seq: sent.json.seq + 1,
  })
  await local.closed

  const texts = async (path) =>
    (await server.http('room', path, { token })).json.messages.map(({ content }) => content)
  expect(await texts(`/api/general/poll?since=${sent.json.id}`)).toEqual(['zwö'])
  expect(await texts('/api/general/query?user=eve&n=1')).toEqual(['zwö'])
  expect((await server.http('room', '/api/general/poll')).status).toBe(401)
  expect((await server.http('room', '/api/rooms')).json).toEqual({ rooms: ['general'] })
  expect((await server.http('room', '/api/health')).json.status).toBe('ok')
})

it('parses any line or refuses it, and keeps a command’s parameters', () => {
  const line = fc.oneof(fc.string({ unit: 'binary' }), fc.json())
  const property = fc.property(line, fc.array(line), (text, params) => {
    expect(parseOpening(`ROOM:a:JOIN:${text}`)).toEqual({
      mode: 'join',
      room: 'a',
      name: text.trim(),
    })
    expect(parseCommand(formatCommand('do', params))).toEqual({ cmd: 'do', params })
    try {
      parseItem(text)
    } catch (error) {
      expect(error).toBeInstanceOf(ParlorError)
    }
  })
  fc.assert(property, { seed: 1 })
})
