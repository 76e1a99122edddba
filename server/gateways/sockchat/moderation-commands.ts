import type { Reply } from '../../../protocol/contract'
import type { Sanction, User } from '../../../protocol/users'
import { Complaint, given, requireUser, wording, type Call, type Command } from './command'
import { findUser, handleOf, nameOf } from './people'
import { escapeName, firstWord, listLink } from './wire'

/** Given in seconds. Null is for good, which -1 asks for. */
function durationOf({ name }: Call, time: string, otherwise: number | null): number | null {
  if (time.trim() === '') return otherwise
  if (!/^(-1|\d+)$/.test(time.trim())) throw new Complaint('cmderr', name)
  return Number(time) < 0 ? null : Number(time) * 1000
}

async function sanctionOf({ screen }: Call, { id }: User): Promise<Sanction['kind'] | undefined> {
  return (await screen.session.request('member.get', { user_id: id })).member.sanction?.kind
}

/** A kick that lasts is a ban. */
async function expel(call: Call, otherwise: number | null): Promise<void> {
  const { session, mirror } = call.screen
  const [name, time] = firstWord(call.rest)
  const user = requireUser(call, name)
  const [user_id, duration_ms] = [user.id, durationOf(call, time, otherwise)]
  const refusal = new Complaint('kickna', name)
  if ((await sanctionOf(call, user)) === 'banned') throw refusal
  const brief = duration_ms === 0
  await call.kicks
    .during(user_id, () =>
      brief
        ? session.request('user.kick', { user_id })
        : session.request('user.ban', { user_id, duration_ms }),
    )
    .catch(wording(mirror.may(brief ? 'kick' : 'ban') ? { forbidden: refusal } : {}))
  // Otherwise they are seen to leave.
  if (!call.screen.people.get(user_id)?.listed) call.screen.inform('kick', nameOf(mirror, user))
}

async function pardon(call: Call): Promise<void> {
  const { session, mirror } = call.screen
  const name = given(call, call.rest).trim()
  const user = findUser(mirror, name)
  if (!user || (await sanctionOf(call, user)) !== 'banned') throw new Complaint('notban', name)
  await session.request('user.reactivate', { user_id: user.id })
  call.screen.inform('unban', nameOf(mirror, user))
}

async function listBans({ screen }: Call): Promise<void> {
  const { session, mirror } = screen
  const links: string[] = []
  for (let after: string | null = ''; after !== null;) {
    const asked = { only: 'banned' as const, after, limit: 1000 }
    const page: Reply<'member.list'> = await session.request('member.list', asked)
    for (const user of page.members) {
      const handle = mirror.users.has(user.id) ? handleOf(mirror, user) : user.username
      links.push(listLink(escapeName(handle), 'unban'))
    }
    after = page.next
  }
  screen.inform('banlist', links.join(', '))
}

async function silence(call: Call): Promise<void> {
  const { session, mirror } = call.screen
  const [name, time] = firstWord(call.rest)
  const user = requireUser(call, name)
  const duration_ms = durationOf(call, time, null)
  if (user.id === mirror.me.id) throw new Complaint('silself')
  if (await sanctionOf(call, user)) throw new Complaint('silerr')
  await session
    .request('user.silence', { user_id: user.id, duration_ms })
    .catch(wording({ forbidden: new Complaint('silperr') }))
  call.screen.inform('silok', nameOf(mirror, user))
}

async function unsilence(call: Call): Promise<void> {
  const { session, mirror } = call.screen
  const user = requireUser(call, call.rest.trim())
  if ((await sanctionOf(call, user)) !== 'silenced') throw new Complaint('usilerr')
  await session
    .request('user.reactivate', { user_id: user.id })
    .catch(wording({ forbidden: new Complaint('usilperr') }))
  call.screen.inform('usilok', nameOf(mirror, user))
}

/** Parlor bans no address. */
function pardonAddress(call: Call): never {
  throw new Complaint('notban', given(call, call.rest).trim())
}

/** Parlor tells nobody another's address. */
function withholdAddress(call: Call): never {
  requireUser(call, call.rest.trim())
  throw new Complaint('cmdna', `/${call.name}`)
}

export const moderationCommands: Command[] = [
  { names: ['kick'], takes: 'kick', run: (call) => expel(call, 0) },
  { names: ['ban'], takes: 'ban', run: (call) => expel(call, null) },
  { names: ['unban', 'pardon'], takes: 'ban', run: pardon },
  { names: ['unbanip', 'pardonip'], takes: 'ban', run: pardonAddress },
  { names: ['bans', 'banned'], run: listBans },
  { names: ['silence'], takes: 'silence', run: silence },
  { names: ['unsilence'], takes: 'silence', run: unsilence },
  { names: ['ip', 'whois'], takes: 'ban', run: withholdAddress },
]
