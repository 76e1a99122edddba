import fc from 'fast-check'
import { expect, it } from 'vitest'
import { ParlorError } from '../../../protocol/errors'
import { numberOf } from '../../../server/gateways/ids'
import {
  escapeName,
  escapeText,
  parseCommand,
  parseRequest,
} from '../../../server/gateways/sockchat/wire'
import { withToken } from '../../support/bots'
import { shareGateways } from '../../support/gateways'
import { PASSWORD } from '../../support/server'

const server = shareGateways(['sockchat'])

async function dial(who: string, secret = PASSWORD) {
  const peer = await server.ws('sockchat')
  peer.send(`1\t${who}\t${secret}`)
  const packet = async (start: string, holds = '') =>
    (await peer.next((frame) => frame.startsWith(start) && frame.includes(holds))).split('\t')
  const say = (text: string) => peer.send(`2\t0\t${text}`)
  const bot = async (id = '') => (await packet('2\t', `\f${id}`))[3]!.replaceAll('\f', ' ')
  const ask = (text: string) => (say(text), bot())
  const auth = await packet('1\t')
  if (auth[1] === 'y') await bot('welcome')
  return Object.assign(peer, { packet, say, bot, ask, auth, id: auth[2] })
}

async function enter(name: string, role?: 'admin') {
  await server.addUser(name, role)
  return dial(name)
}

it('signs in, gives the context, and carries messages both ways', async () => {
  const ada = await server.join('Ada Lee')
  const adaId = String(numberOf(ada.id))
  await ada.say('earlier')
  const bo = await enter('bo')
  expect(bo.auth.slice(3)).toEqual([
    'bo',
    'inherit',
    expect.stringMatching(/^\d+\f0\f0\f1\f2$/),
    'general',
    '16000',
  ])
  expect(bo.frames[1]).toBe('7\t2\t1\tgeneral\t0\t0')
  expect(bo.frames[2]).toMatch(new RegExp(`^7\t0\t1\t${adaId}\tAda_Lee\tinherit\t[^\t]+\t1$`))
  expect((await bo.packet('7\t1', 'earlier')).slice(7)).toEqual([
    'earlier',
    expect.any(String),
    '0',
    '10010',
  ])
  bo.send(`0\t${bo.id}`)
  expect(await bo.packet('0')).toEqual(['0', 'pong'])

  const sent = await ada.say('<b>a</b>\tb\nc\fd')
  const id = String(numberOf(sent.id))
  expect((await bo.packet('2\t', id)).slice(2)).toEqual([
    adaId,
    '&lt;b&gt;a&lt;/b&gt;    b <br/> c d',
    id,
    '10010',
  ])
  await ada.request('message.edit', { message_id: sent.id, text: 'mended' })
  expect(await bo.packet('6')).toEqual(['6', id])
  await bo.packet('7\t1', 'mended')
  expect(await bo.ask(`/delmsg ${id}`)).toBe('1 delerr')

  bo.say('/me waves')
  const waved = await bo.packet('2\t', 'waves')
  expect(waved[5]).toBe('11000')
  await ada.next('message.created', ({ message }) => message.action === true)
  bo.say(`/delete ${waved[4]}`)
  expect(await bo.packet('6')).toEqual(['6', waved[4]])
  bo.say('/whisper ada_lee psst')
  expect((await bo.packet('2\t', 'psst')).slice(3)).toEqual([
    'Ada_Lee psst',
    expect.any(String),
    '10011',
  ])

  expect(await bo.ask('/nick <i>')).toBe('0 nick bo ~&lt;i&gt;')
  await bo.packet('10\t', '~&lt;i&gt;')
  expect(await bo.ask('/nick Ada_Lee')).toBe('1 nameinuse Ada_Lee')
  expect(await bo.ask('/nick')).toBe('0 nick ~&lt;i&gt; bo')
  await bo.packet('10\t', '\tbo\t')
  bo.say('/afk dinner')
  await bo.packet('10\t', '&lt;DINNE&gt;_bo')
  bo.say('back')
  await bo.packet('10\t', '\tbo\t')
  expect(await bo.ask('/who')).toContain('style="font-weight: bold;">bo</a>')
  expect(await bo.ask('/<x>')).toBe('1 nocmd &lt;x&gt;')
  expect(await bo.ask('/msg nobody hi')).toBe('1 usernf nobody')
  expect(await bo.ask('/msg')).toBe('1 cmderr msg')
  expect(await bo.ask('nonsense'.repeat(2001))).toBe('1 generr')

  const { token } = await withToken(server, ada)
  for (const who of ['Bearer', adaId]) expect((await dial(who, token)).id).toBe(adaId)
  const device = await (
    await server.connect()
  ).request('auth.login', { login: 'Ada Lee', password: PASSWORD })
  for (const who of [ada.id, adaId]) expect((await dial(who, device.token)).id).toBe(adaId)
  const wrong = await dial('bo', 'not the password')
  expect(wrong.auth).toEqual(['1', 'n', 'authfail'])
  await wrong.closed
  bo.send(`1\tbo\t${PASSWORD}`)
  expect(await bo.packet('1\tn')).toEqual(['1', 'n', 'sockfail'])
})

it('makes, locks, switches and deletes channels', async () => {
  const [cy, di] = [await enter('cy'), await enter('di')]
  expect((await cy.packet('1\t', '\tdi\t'))[2]).toBe(di.id)
  expect(await cy.ask('/create 999 high')).toBe('1 rankerr')
  expect(await cy.ask('/create a<b')).toBe('1 inchan')
  expect(await cy.ask('/create back room')).toBe('0 crchan back_room')
  expect(await di.packet('4\t0')).toEqual(['4', '0', 'back_room', '0', '0'])
  await di.packet(`5\t1\t${cy.id}`)
  expect(await di.ask('/who general')).not.toContain('>cy<')
  expect(await di.ask('/create back_room')).toBe('1 nischan back_room')
  expect(await cy.ask('/pwd open sesame')).toBe('0 cpwdchan')
  expect(await di.packet('4\t1')).toEqual(['4', '1', 'back_room', 'back_room', '1', '0'])
  expect(await cy.ask('/rank 1')).toBe('0 cprivchan')
  expect(await di.ask('/rank 1')).toBe('1 cmdna /rank')
  expect(await di.ask('/who back_room')).toBe('1 whoerr back_room')
  expect(await di.ask('/join back_room')).toBe('1 nopwchan back_room')
  expect(await di.ask('/join back_room no')).toBe('1 ipwchan back_room')
  expect(await di.ask('/join general')).toBe('1 samechan general')
  expect(await di.ask('/join attic')).toBe('1 nochan attic')

  di.say('/msg cy from outside')
  await cy.packet('2\t', 'from outside')
  expect(cy.frames.at(-2)).toMatch(new RegExp(`^7\t0\t1\t${di.id}\t.*\t0$`))
  di.say('/join back_room open sesame')
  expect(await di.packet('8')).toEqual(['8', '3'])
  await di.packet('5\t2\tback_room')
  await cy.packet(`5\t0\t${di.id}\tdi`)
  expect(await di.ask('/who back_room')).toMatch(/^0 whochan back_room <a.*<\/a>, <a/)
  expect(await di.ask('/delchan back_room')).toBe('1 ndchan back_room')

  const app = await server.signIn('di')
  const channel_id = app.snapshot.channels.find(({ name }) => name === 'back_room')!.id
  await app.request('channel.leave', { channel_id })
  await di.packet('5\t2\tgeneral')
  await cy.packet(`5\t1\t${di.id}`)
  expect(await cy.ask('/delete back_room')).toBe('0 delchan back_room')
  await di.packet('4\t2\tback_room')
  await cy.packet('5\t2\tgeneral')
  await di.packet(`5\t0\t${cy.id}\tcy`)
})

it('moderates by Parlor’s rules, and withholds addresses', async () => {
  const [mod, ed] = [await enter('mod', 'admin'), await enter('ed')]
  for (const name of ['kick', 'ban', 'unban', 'unbanip', 'bans', 'silence', 'say', 'ip'])
    expect(await ed.ask(`/${name} mod`)).toBe(`1 cmdna /${name}`)
  expect(await mod.ask('/whois ed')).toBe('1 cmdna /whois')
  expect(await mod.ask('/pardonip 192.0.2.1')).toBe('1 notban 192.0.2.1')
  expect(await mod.ask('/pwd secret')).toBe('1 namchan general')
  expect(await mod.ask('/silence mod')).toBe('1 silself')
  expect(await mod.ask('/silence ed 60')).toBe('0 silok ed')
  expect(await ed.bot()).toBe('0 silence')
  expect(await ed.ask('let me speak')).toBe('0 silence')
  expect(await mod.ask('/silence ed')).toBe('1 silerr')
  expect(await mod.ask('/unsilence ed')).toBe('0 usilok ed')
  expect(await ed.bot()).toBe('0 unsil')
  expect(await mod.ask('/unsilence ed')).toBe('1 usilerr')
  expect(await mod.ask('/say <all>')).toBe('0 say &lt;all&gt;')
  expect(await ed.bot()).toBe('0 say &lt;all&gt;')

  expect(await mod.ask('/kick mod')).toBe('1 kickna mod')
  mod.say('/kick ed')
  expect(await ed.packet('9')).toEqual(['9', '0'])
  await mod.packet(`3\t${ed.id}\ted\tkick\t`)
  const again = await dial('ed')
  await mod.packet('1\t', '\ted\t')
  mod.say('/ban ed 60')
  const [, banned, until] = await again.packet('9')
  expect(banned).toBe('1')
  expect((await dial('ed')).auth).toEqual(['1', 'n', 'joinfail', until])
  expect(await mod.ask('/bans')).toMatch(/^0 banlist <a .*>ed<\/a>$/)
  expect(await mod.ask('/pardon ed')).toBe('0 unban ed')
  expect(await mod.ask('/unban ed')).toBe('1 notban ed')
  await (await dial('ed')).close()
  await mod.packet(`3\t${ed.id}\ted\tleave\t`)
})

it('parses any frame or refuses it, and lets no text break a packet', () => {
  const unit = fc.oneof(fc.constantFrom(...'012\t\f\n\r<>"/ '), fc.string({ unit: 'binary' }))
  const property = fc.property(fc.string({ unit }), (text) => {
    expect(parseRequest(`2\t1\t${text}`)).toEqual({ kind: 'message', text })
    expect(parseCommand(text) !== null).toBe(text.startsWith('/'))
    expect(escapeText(text).replaceAll(' <br/> ', '')).not.toMatch(/[\p{Cc}<>]/u)
    expect(escapeName(text)).not.toMatch(/[\p{Cc}<>"]/u)
    try {
      parseRequest(text)
    } catch (error) {
      expect(error).toBeInstanceOf(ParlorError)
    }
  })
  fc.assert(property, { seed: 6 })
})
