import { randomUUID } from 'node:crypto'
import { gunzipSync } from 'node:zlib'
import { describe, expect, it } from 'vitest'
import { MESSAGES_PATH } from '../../protocol/envelope'
import { BROWSER_FILES_PATH } from '../../protocol/web'
import { confirm, giveRoles, makeChannel } from '../support/community'
import { asPerson, startTestServer, type Person, type TestServer } from '../support/server'
import { fetchFile, upload } from './uploads'

/** In all that is said, named or sent inside. No request of an outsider holds it whole. */
const SECRET = 'zanzibar'
const PASSWORD = `${SECRET} opens it`
const options = [{ text: `${SECRET} yes` }, { text: `${SECRET} no` }]

type Venue = Awaited<ReturnType<typeof openVenue>>

/** The insiders hold a role above the moderators', who may read the audit log and make invites. */
async function openVenue(terms: object) {
  const server = await startTestServer({ rateLimit: false })
  const [ada, ivy, ike, lea, mo, bo, gus] = await Promise.all([
    server.join('Ada', 'owner'),
    server.join('Ivy', 'admin'),
    server.join('Ike'),
    server.join('Lea'),
    server.join('Mo'),
    server.join('Bo'),
    server.join('Gus', 'guest'),
  ])
  const circle = (await ada.request('role.create', { name: 'Circle', rank: 60 })).role.id
  const permissions = ['view_audit', 'invite', 'manage_polls', 'manage_storage', 'ban'] as const
  await ada.request('role.update', { role_id: 'moderator', permissions: [...permissions] })
  await Promise.all([giveRoles(ada, ike, circle), giveRoles(ada, mo, 'moderator')])
  await giveRoles(ada, lea, circle)
  const where = await makeChannel(ike, { name: 'den', voice: true, ...terms })
  await ike.request('channel.update', { ...where, polls_enabled: true, questions: 'open' })

  const hall = { role: 'audience', channel_id: ada.general } as const
  const knock = {
    client_id: randomUUID(),
    invite: (await ada.request('invite.create', hall)).invite.code,
  }
  const door = await server.connect()
  const audience = await asPerson(door, await door.request('auth.guest', knock))
  const stranger = Object.assign(await server.connect(), { token: '' }) as Person
  return {
    server,
    ada,
    ivy,
    ike,
    lea,
    mo,
    circle,
    where,
    outsiders: [mo, bo, gus, audience, stranger],
  }
}

/** Does all that can be done in a channel. Gives what names it, as parameters. */
async function bustle({ server, ada, ivy, ike, where }: Venue, renames: boolean) {
  const { channel_id } = where
  if (renames)
    await ivy.request('channel.update', { ...where, name: `${SECRET} den`, description: SECRET })
  const file_id = await upload(server, ike, SECRET, { name: `${SECRET}.txt` })
  const root = await ike.say(`${SECRET} @everyone @Bo @Lea @Mo`, channel_id, {
    file_ids: [file_id],
  })
  const message_id = root.id
  const reply = await ivy.say(`${SECRET} @Lea`, channel_id, { thread_id: root.id })
  await ivy.request('message.edit', { message_id: reply.id, text: `${SECRET} again` })
  await ivy.request('message.react', { message_id, emoji: '👍' })
  await ivy.request('message.pin', { message_id })
  await ivy.request('message.delete', { message_id: (await ike.say(SECRET, channel_id)).id })
  await ike.request('typing.update', { ...where, text: SECRET })
  await ike.request('effect.play', { ...where, effect: 'stars', text: SECRET })

  const { poll } = await ivy.request('poll.create', {
    ...where,
    question: SECRET,
    options,
    state: 'open',
  })
  const vote = { poll_id: poll.id, option_ids: [poll.options[0]!.id] }
  await ike.request('poll.vote', vote)
  await ivy.request('poll.pin', vote)
  const question_id = (await ike.request('question.ask', { ...where, text: SECRET })).question.id
  await ivy.request('question.vote', { question_id })
  await ivy.request('question.update', { question_id, state: 'answered' })

  const { session_id } = await ike.request('voice.join', where)
  await ike.request('voice.update', { muted: true })
  await ivy.request('voice.silence', { ...where, user_id: ike.id })
  const visitor = await server.addUser(randomUUID().slice(0, 8))
  await ada.request('user.set_roles', { user_id: visitor.id, role_ids: ['admin'] })
  await ivy.request('channel.invite', { ...where, user_id: visitor.id })
  await ada.request('user.set_roles', { user_id: visitor.id, role_ids: [] })
  await ivy.request('channel.kick', { ...where, user_id: visitor.id })

  await ivy.request('report.create', { message_id, reason: SECRET })
  const { invite } = await ivy.request('invite.create', { ...where, role: 'audience' })
  const ids = {
    message_id,
    thread_id: root.id,
    file_id,
    poll_id: poll.id,
    question_id,
    invite_id: invite.id,
  }
  const marks = [...Object.values(ids), invite.code, session_id, SECRET]
  return { params: { ...where, ...ids, ...vote }, marks }
}

const READS = [
  ...['sync.start', 'channel.list', 'user.list', 'contact.list', 'member.list', 'role.list'],
  ...['message.list', 'pin.list', 'thread.list', 'message.search', 'file.get', 'poll.list'],
  ...['question.list', 'invite.list', 'audit.list', 'report.list', 'storage.overview'],
]
const DEEDS = [
  ...['channel.join', 'channel.leave', 'channel.update', 'voice.join', 'message.react'],
  ...[
    'message.pin',
    'message.delete',
    'poll.vote',
    'question.vote',
    'report.create',
    'invite.revoke',
  ],
]

async function exportOf(server: TestServer, who: Person): Promise<string> {
  if ((await who.ask('account.export')).type === 'error') return ''
  const status = () => who.request('account.export_status')
  await expect.poll(status, { interval: 10 }).toMatchObject({ state: 'ready' })
  const { file } = (await status()) as { file: { id: string } }
  return gunzipSync(await (await fetchFile(server, who, file.id)).arrayBuffer()).toString()
}

/** Asks in every way for what is inside. Gives all that came over HTTP; the socket keeps its own. */
async function pry(server: TestServer, who: Person, given: { file_id: string }): Promise<string[]> {
  const payload = {
    ...given,
    query: SECRET.slice(0, 4),
    all: true,
    emoji: '👍',
    cursor: who.snapshot?.cursor,
  }
  const headers = who.token ? { authorization: `Bearer ${who.token}` } : undefined
  await Promise.all([...DEEDS, ...READS].map((name) => who.ask(name, payload)))
  const slot = `${server.url}${BROWSER_FILES_PATH}/slot`
  const pass = (await fetch(`${slot}/pass`, { method: 'POST', headers })).headers.get('set-cookie')
  const answers = await Promise.all([
    fetchFile(server, who.token ? who : null, given.file_id),
    fetch(`${slot}/${given.file_id}`, { headers: { cookie: pass?.split(';')[0] ?? '' } }),
    ...READS.map((type) =>
      fetch(server.url + MESSAGES_PATH, {
        method: 'POST',
        headers,
        body: JSON.stringify({ type, payload }),
      }),
    ),
  ])
  const texts = answers.map(async (one) => JSON.stringify([...one.headers]) + (await one.text()))
  return [...(await Promise.all(texts)), await exportOf(server, who)]
}

function* objectsIn(value: unknown): Iterable<Record<string, unknown>> {
  if (typeof value !== 'object' || value === null) return
  if (!Array.isArray(value)) yield value as Record<string, unknown>
  for (const part of Object.values(value)) yield* objectsIn(part)
}

/** Whatever speaks of the channel, and in the same breath of one who is in it. */
function membersShown(who: Person, since: number, { where, ivy }: Venue): object[] {
  return [...objectsIn(who.received.slice(since))].filter((one) => {
    const entry = (one.details as { channel?: unknown } | undefined)?.channel === 'den'
    const about = entry || one.id === where.channel_id || one.channel_id === where.channel_id
    return about && JSON.stringify(one).includes(ivy.id)
  })
}

const KINDS = {
  private: { terms: { kind: 'private' }, hidden: true },
  ranked: { terms: { min_rank: 60 }, hidden: true },
  overridden: { terms: { min_rank: 60 }, hidden: true },
  locked: { terms: { password: PASSWORD }, hidden: false },
}

describe.each(Object.entries(KINDS))('a channel that is %s', (kind, { terms, hidden }) => {
  it('shows nothing of itself to those outside, nor to someone who has just lost it', async () => {
    const venue = await openVenue(terms)
    const { server, ada, ivy, ike, lea, circle, where } = venue
    // The owner may enter any public channel.
    const outsiders = kind === 'private' ? [...venue.outsiders, ada] : venue.outsiders
    if (kind === 'overridden') {
      await ada.request('channel.override', { ...where, role_id: circle, allow: ['view'] })
      for (const role_id of ['member', 'guest'])
        await ada.request('channel.override', { ...where, role_id, deny: ['view'] })
      await ada.request('channel.update', { ...where, min_rank: 0 })
    }
    for (const { id } of [ivy, lea]) await ike.request('channel.invite', { ...where, user_id: id })

    // Lea takes part in a thread, a poll and the talk, and is then put out.
    const hers = await lea.say('Mine', where.channel_id)
    const early = { ...where, question: 'Early?', options: [{ text: 'A' }, { text: 'B' }] }
    const { poll } = await ike.request('poll.create', { ...early, state: 'open' })
    await lea.request('poll.vote', { poll_id: poll.id, option_ids: [poll.options[0]!.id] })
    await lea.request('voice.join', where)
    if ('min_rank' in terms) await giveRoles(ada, lea)
    else await ivy.request('channel.kick', { ...where, user_id: lea.id })
    await lea.next('voice.unseated')
    await lea.eventsSoFar()
    const lost = lea.received.length

    await ike.request('poll.update', { poll_id: poll.id, question: SECRET })
    await ike.say(SECRET, where.channel_id, { thread_id: hers.id, reply_to: hers.id })
    const { params, marks } = await bustle(venue, hidden)
    const overHttp = await Promise.all([lea, ...outsiders].map((who) => pry(server, who, params)))
    const toInsider = ivy.frames.join()
    expect(marks.filter((mark) => !toInsider.includes(mark))).toEqual([])
    expect(membersShown(ivy, 0, venue)).not.toEqual([])

    await confirm(ivy)
    await ivy.request('channel.clear', where)
    await ivy.request('channel.delete', where)
    for (const [index, who] of [lea, ...outsiders].entries()) {
      await who.ask('audit.list')
      const since = who === lea ? lost : 0
      let heard = who.received.slice(since)
      // A report hands one message to those who handle reports, by its reader's choice.
      if (who === ada) heard = heard.filter(({ payload }) => !('reports' in (payload as object)))
      const http = overHttp[index]!.filter((text) => who !== ada || !text.includes('"reports"'))
      const all = JSON.stringify(heard) + http.join()
      const unknown = hidden && who !== lea ? [where.channel_id, '"den"', ...marks] : marks
      const name = who.snapshot?.me.username ?? 'A stranger'
      expect.soft([name, unknown.filter((mark) => all.includes(mark))]).toEqual([name, []])
      expect.soft([name, membersShown(who, since, venue)]).toEqual([name, []])
    }
  })
})
