import { fold } from '../../../protocol/text/fold'
import type { User } from '../../../protocol/users'
import { numberOf } from '../ids'
import { Complaint, given, requireUser, wording, type Call, type Command } from './command'
import { accountNamed, cardOf, handleOf, nicknamed } from './people'
import { firstWord, listLink } from './wire'

async function whisper(call: Call): Promise<void> {
  const { session } = call.screen
  const [name, text] = firstWord(call.rest)
  given(call, text)
  await session.say((await session.direct(requireUser(call, name).id)).id, text)
}

async function act(call: Call): Promise<void> {
  const { session, channel } = call.screen
  await session.say(channel.id, given(call, call.rest), { action: true })
  await call.away.end()
}

/** Commands find people by name here, so a nickname that would mislead them is not offered. */
async function rename({ screen: { session, mirror }, rest }: Call): Promise<void> {
  const nick = rest.trim().replace(/^~/, '')
  const own = [mirror.me.username, handleOf(mirror, mirror.me), ''].map(fold).includes(fold(nick))
  const holders = own ? [] : [accountNamed(mirror, nick), ...nicknamed(mirror, nick)]
  if (holders.some((user) => user && user.id !== mirror.me.id))
    throw new Complaint('nameinuse', nick)
  await session.request('profile.update', { display_name: own ? null : nick })
}

function who({ screen, rest }: Call): void {
  const { mirror } = screen
  const list = (users: User[]): string =>
    users.map(({ id }) => listLink(cardOf(mirror, id)[1], 'insert', id === mirror.me.id)).join(', ')
  const name = rest.trim()
  if (name === '') return screen.inform('who', list(mirror.online()))
  const channel = screen.names.find(name)
  if (!channel) throw new Complaint('nochan', name)
  if (channel.locked && !mirror.memberships.has(channel.id)) throw new Complaint('whoerr', name)
  screen.inform(
    'whochan',
    screen.nameOf(channel),
    list(screen.whereabouts.peopleIn(mirror, channel)),
  )
}

async function announce(call: Call): Promise<void> {
  await call.screen.session.request('announcement.create', { text: given(call, call.rest) })
}

export async function deleteMessage({ screen, name, rest }: Call): Promise<void> {
  const { session } = screen
  if (!/^\d+$/.test(rest.trim())) throw new Complaint('cmderr', name)
  const refusal = new Complaint('delerr')
  const refused = wording({ forbidden: refusal, not_found: refusal })
  const message_id = screen.shown.get(Number(rest))?.id
  const announcement_id = screen.announcements.find(({ id }) => numberOf(id) === Number(rest))?.id
  if (message_id) await session.request('message.delete', { message_id }).catch(refused)
  else if (!announcement_id) throw refusal
  else await session.request('announcement.delete', { announcement_id }).catch(refused)
}

export const chatCommands: Command[] = [
  { names: ['msg', 'whisper'], run: whisper },
  { names: ['me', 'action'], run: act },
  { names: ['nick'], takes: 'edit_profile', run: rename },
  { names: ['afk'], run: ({ away, rest }) => away.begin(rest) },
  { names: ['who'], run: who },
  { names: ['say'], takes: 'announce', run: announce },
  { names: ['delmsg'], run: deleteMessage },
]
