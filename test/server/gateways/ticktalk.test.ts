import fc from 'fast-check'
import { expect, it } from 'vitest'
import { ParlorError } from '../../../protocol/errors'
import { PARCEL_TEXT } from '../../../protocol/parcels'
import { messageId, seqOf } from '../../../server/gateways/ticktalk/names'
import { formatPacket, parsePacket, readString } from '../../../server/gateways/ticktalk/wire'
import { withToken } from '../../support/bots'
import { shareGateways } from '../../support/gateways'
import { dial, logIn } from '../../support/peers/ticktalk'
import { PASSWORD } from '../../support/server'
import { filesHolding } from '../folders'

const server = shareGateways(['ticktalk'], { limits: { parcel_page: 2 } })
const PNG =
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg=='

/** In the app and in a Tick Talk client at once. */
async function person(name: string, role?) {
  const app = await server.join(name, role)
  return Object.assign(await logIn(server, name), { app })
}

const rows = (msg: string, file = '') =>
  ['Eve', 'Fay'].map((name) => [name, `${msg} for ${name}`, 'nonce', '', '', file, ''])

it('logs in, and keeps names, pictures and keys', async () => {
  const ann = await person('Ann', 'owner')
  expect(ann.me).toEqual({
    username: 'Ann',
    displayName: 'Ann',
    picture: '',
    pubKey: '',
    privateKey: '',
    rooms: ['general'],
    groups: [],
  })
  expect((await ann.ask('setMyDisplayName', 'Ann, Lee')).displayName).toBe('Ann, Lee')
  expect((await ann.ask('setMyPicture', `"${PNG}"`)).picture).toBe(PNG)
  expect(await ann.refusal('setMyPicture', 'aGk=')).toContain('must be a PNG')
  const keys = { pubKey: 'open', privateKey: 'locked' }
  expect(await ann.ask('setMyKeys', keys)).toMatchObject(keys)
  expect(await ann.ask('getUserData', '"ann"')).toMatchObject({ ...keys, groups: [] })
  const { token } = await withToken(server, ann.app)
  expect((await logIn(server, 'Ann', { password: token })).me.privateKey).toBe('')

  const bo = await person('Bo')
  expect(await bo.ask('getUserData', 'ann')).toEqual({
    username: 'Ann',
    displayName: 'Ann, Lee',
    picture: PNG,
    pubKey: 'open',
    privateKey: '',
    rooms: '',
    groups: '',
  })
  expect(await bo.refusal('getUserData', 'nobody')).toBe('There is no such user.')
  expect(ann.allTold('updateUserData')).toEqual([])

  const { announcement } = await ann.app.request('announcement.create', { text: 'Tea, at five' })
  expect(await bo.notice()).toBe('Tea, at five')
  await ann.app.request('announcement.delete', { announcement_id: announcement.id })
  await ann.app.request('user.ban', { user_id: bo.app.id })
  expect(await bo.notice()).toContain('banned')
  await bo.closed
})

it('answers bad requests with an error, and stays', async () => {
  await server.addUser('Bea')
  const peer = await dial(server)
  const login = { username: 'Bea', password: PASSWORD, protocol: 6 }
  peer.send('hello')
  expect(await peer.next()).toMatch(/^error,,,A frame should/)
  expect(await peer.refusal('getUserData', 'Bea')).toMatch(/sign in/i)
  expect(await peer.refusal('login', '{')).toContain('JSON')
  expect(await peer.refusal('login', { ...login, protocol: 5 })).toContain('version 6')
  expect(await peer.refusal('login', { ...login, password: 'wrong' })).toContain('wrong')
  await peer.ask('login', login)
  expect(await peer.refusal('login', login)).toContain('already')
  for (const name of ['showRoomMessage', 'constructor'])
    expect(await peer.refusal(name, '')).toContain('no request of that name')
  expect(await peer.refusal('sendRoomMessage', { room: 'x', msg: 'hi' })).toContain('no such room')
  expect(await peer.notice()).toContain('no such room')
})

it('carries a room’s messages, replies and files, and catches up', async () => {
  const [cy, dee] = [await person('Cy'), await person('Dee')]
  const { id } = (await cy.app.request('channel.create', { name: 'café-talk' })).channel
  await cy.app.request('channel.create', { name: 'cafe talk' })
  const { rooms } = await dee.told('updateUserData', ({ rooms }) => rooms.length === 3)
  expect(rooms).toEqual(['general', 'cafe talk', expect.stringMatching(/^cafe talk \w{6}$/)])

  const room = 'cafe talk'
  dee.tell('sendRoomMessage', { room: 'CAFE TALK', username: 'Cy', msg: 'a,b\n"c"' })
  const first = await cy.told('showRoomMessage', ({ msg }) => msg === 'a,b\n"c"')
  expect(first).toMatchObject({ room, username: 'Dee', replyTo: '', file: '', filename: '' })
  expect(first.id).toMatch(/^[\da-z]+$/)
  expect(first.timestamp).toBeCloseTo(Date.now() / 1000, -2)
  cy.tell('sendRoomMessage', { room, replyTo: first.id, msg: 'see', file: PNG, filename: 'a.png' })
  const second = await dee.told('showRoomMessage', ({ msg }) => msg === 'see')
  expect(second).toMatchObject({ replyTo: first.id, file: PNG, filename: 'a.png' })
  expect(second.id > first.id).toBe(true)
  const { messages } = await dee.app.request('message.list', { channel_id: id })
  expect(messages.at(-1)).toMatchObject({
    reply_to: { id: messages.at(-2)!.id },
    files: [{ type: 'image/png', width: 1, height: 1 }],
  })

  for (const text of ['one', 'two']) await cy.app.say(text, id)
  const later = await logIn(server, 'Dee', {
    lastSeenRoomMsgIDs: [
      ['gone', 'x'],
      [room, first.id],
    ],
  })
  const shown = async () => {
    await later.ask('getUserData', 'Cy')
    const texts = later.allTold('showRoomMessage').map(({ msg }) => msg)
    later.frames.fill('')
    return texts
  }
  expect(await shown()).toEqual(['see', 'one', 'two'])
  later.tell('getRoomMessageBlock', { id: room, lastMessageID: second.id })
  expect((await shown()).slice(-2)).toEqual([first.msg, 'see'])
  later.tell('getRoomMessageBlock', { id: room, lastMessageID: '' })
  expect((await shown()).slice(-4)).toEqual([first.msg, 'see', 'one', 'two'])
})

it('runs groups, and passes their messages on unread', async () => {
  const [eve, fay, gus] = [await person('Eve'), await person('Fay'), await person('Gus')]
  const [group] = (await eve.ask('makeGroup', { groupName: 'Us', usernames: ['fay'] })).groups
  const { groupID } = group
  const nicknames = { Eve: 'Eve', Fay: 'Fay' }
  expect(group).toEqual({ groupID, name: 'Us', pic: '', description: '', nicknames })
  expect((await fay.told('updateUserData')).groups).toEqual([group])
  const info = (whatToChange, data) => eve.ask('changeGroupInfo', { groupID, whatToChange, data })
  const change = (by, mode, username, nickname = '') =>
    by.ask('changeGroupUser', { groupID, mode, username, nickname })
  await info('name', 'We')
  await info('description', 'Ours')
  await info('pic', PNG)
  expect((await change(eve, 'nickname', 'Fay', 'Kid')).groups).toEqual([
    { groupID, name: 'We', pic: PNG, description: 'Ours', nicknames: { Eve: 'Eve', Fay: 'Kid' } },
  ])

  eve.tell('sendGroupMessage', { groupID, encryptedMsgData: rows('xyzzy') })
  const first = await fay.told('showGroupMessage')
  expect(first).toMatchObject({ groupID, username: 'Eve', encryptedMsgData: rows('xyzzy') })
  const withFile = rows('plugh', 'f'.repeat(200_000))
  fay.tell('sendGroupMessage', { groupID, replyTo: first.id, encryptedMsgData: withFile })
  const second = await eve.told('showGroupMessage', ({ replyTo }) => replyTo === first.id)
  expect(second.encryptedMsgData).toEqual(withFile)

  const { messages } = await fay.app.request('message.list', { channel_id: groupID })
  const placeholder = { text: PARCEL_TEXT, parcel: true }
  expect(messages).toMatchObject([placeholder, placeholder])
  expect(JSON.stringify(messages)).not.toMatch(/xyzzy|plugh|files/)
  for (const query of ['xyzzy', 'Tick'])
    expect((await fay.app.request('message.search', { query })).messages).toEqual([])
  const message_ids = messages.map(({ id }) => id)
  const elsewhere = { channel_id: gus.app.general, message_ids }
  expect((await gus.app.request('parcel.list', elsewhere)).parcels).toEqual([])
  expect(await gus.refusal('getGroupMessageBlock', { id: groupID })).toContain('no such group')

  await eve.app.say('in the clear', groupID)
  expect(await fay.notice()).toBe('Eve wrote in We, without encryption: in the clear')
  const later = await logIn(server, 'Fay', { lastSeenGroupMsgIDs: [[groupID, first.id]] })
  expect(await later.told('showGroupMessage')).toEqual(second)
  expect(await later.notice()).toBe('We has 1 message that only Parlor can show.')
  later.tell('getGroupMessageBlock', { id: groupID, lastMessageID: first.id })
  expect(await later.told('showGroupMessage')).toEqual(first)

  const edit = { message_id: message_ids[0]!, text: 'Other' }
  expect((await eve.app.refusal('message.edit', edit)).code).toBe('forbidden')
  for (const message_id of message_ids) await eve.app.request('message.delete', { message_id })
  expect((await fay.app.request('file.usage')).used_bytes).toBe(0)
  expect(filesHolding(server.options.data, 'xyzzy')).toEqual([])

  await change(eve, 'add', 'Gus')
  await gus.told('updateUserData', ({ groups }) => groups.length === 1)
  await change(eve, 'remove', 'Gus')
  await gus.told('updateUserData', ({ groups }) => groups.length === 0)
  expect((await change(fay, 'remove', 'Fay')).groups).toEqual([])

  await gus.app.request('group.create', { name: 'Hid', user_ids: [fay.app.id], encrypted: true })
  const { groups } = await fay.ask('makeGroup', { groupName: '', usernames: ['Gus'] })
  expect(groups).toMatchObject([{ name: 'Gus' }])
})

it('parses any frame or refuses it, and numbers messages in order', () => {
  const text = fc.oneof(fc.string({ unit: 'binary' }), fc.json())
  const word = fc.stringMatching(/^[a-z]{0,10}$/)
  const property = fc.property(text, word, fc.nat(), fc.nat(), (data, name, one, other) => {
    const packet = { kind: 'request', id: name, name, data } as const
    expect(parsePacket(formatPacket(packet))).toEqual(packet)
    expect(readString(JSON.stringify(data))).toBe(data)
    expect(() => parsePacket(`x${data}`)).toThrow(ParlorError)
    expect(seqOf(name, messageId(name, one))).toBe(one)
    expect(messageId(name, one) < messageId(name, other)).toBe(one < other)
  })
  fc.assert(property, { seed: 1 })
})
