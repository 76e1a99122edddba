import { z } from 'zod'
import type { Reply } from '../../../protocol/contract'
import { hasCode } from '../../../protocol/errors'
import { fold } from '../../../protocol/text/fold'
import type { User } from '../../../protocol/users'
import { validate } from '../../../protocol/validate'
import { uuidOf } from '../ids'
import type { Session } from '../session'
import { badgesOf, byId, fields, inSight, keptBy, userObjects } from './profiles'
import { fileIdIn } from './uploads'
import { taking, type Method, type Visit } from './visit'
import { calling, fault, uuid } from './wire'

export const PAGE_SIZE = 20
const FETCHED_AT_ONCE = 100
/** The only ones that the web client has a button for. */
const NETWORKS = ['twitter', 'linkedin']

const changes = z.object({
  profile: z
    .looseObject({
      display_name: z.string().nullish(),
      avatar: z.looseObject({ url: z.string().nullish() }).nullish(),
    })
    .optional(),
  client_state: fields.optional(),
})

const listing = z.object({ type: z.string().optional() })

const connection = z.object({
  network: z.string().default(''),
  return_url: z.string().nullish(),
  password: z.string().optional(),
})

async function search(session: Session, query: string): Promise<User[]> {
  const users: User[] = []
  for (let after: string | null = ''; after !== null;) {
    const page: Reply<'user.search'> = await session.request('user.search', { query, after })
    users.push(...page.users)
    after = page.next
  }
  return users.filter(inSight(session))
}

function known(session: Session, ids: string[]): string[] {
  const users = ids.flatMap((id) => session.mirror.users.get(id) ?? [])
  return idsOf(users.filter(inSight(session)))
}

function idsOf(users: User[]): string[] {
  return users.map(({ id }) => id)
}

async function update({ session }: Visit, given: z.infer<typeof changes>): Promise<object> {
  const { me } = session
  const { display_name, avatar } = given.profile ?? {}
  // A client sends its whole profile each time, with the name that it was told.
  const renamed = display_name && display_name !== (me.display_name ?? session.mirror.nameOf(me.id))
  const picture_id = avatar ? (fileIdIn(avatar.url ?? '') ?? null) : me.picture_id
  if (renamed || picture_id !== me.picture_id)
    await session.request('profile.update', { picture_id, ...(renamed && { display_name }) })
  // A link to a picture is as good as a token for it, and does not last.
  const profile = given.profile && { ...given.profile, ...(picture_id && { avatar: undefined }) }
  const venueless = { ...keptBy(session), ...given, ...(profile && { profile }) }
  await session.request('client_state.set', { state: { ...me.client_state, venueless } })
  return {}
}

async function connect(
  { session, jwt }: Visit,
  given: z.infer<typeof connection>,
): Promise<object> {
  const { network, return_url, password } = given
  if (!return_url) throw fault('user.social.return_url_required', 'Give a return address.')
  const providers = session.mirror.server?.providers ?? []
  const way =
    providers.find(({ id, name }) => id === network || fold(name) === fold(network)) ??
    (providers.length === 1 && NETWORKS.includes(network) ? providers[0] : undefined)
  if (!way) throw fault('user.social.unknown', 'This server has no provider of that name.')
  const start = (): Promise<Reply<'identity.start'>> =>
    session.request('identity.start', { way_id: way.id, purpose: 'link', return_url })
  const { url } = await start().catch(async (error: unknown) => {
    if (!hasCode(error, 'confirmation_required')) throw error
    await session.request('auth.confirm', { token: jwt, password })
    return start()
  })
  return { url }
}

function about(verb: 'ban' | 'silence' | 'reactivate' | 'block' | 'unblock'): Method {
  return taking(z.object({ id: uuid }), async ({ session }, { id }) => {
    if (id === session.me.id) throw fault(`user.${verb}.self`, 'You cannot do that to yourself.')
    return session
      .request(`user.${verb}`, { user_id: id })
      .catch(calling('user.not_found', 'not_found', 'invalid_request'))
  })
}

const searchUsers = taking(
  z.object({
    search_term: z.string().default(''),
    badge: z.string().nullish(),
    page: z.int().catch(0).default(1),
  }),
  async ({ session }, { search_term, badge, page }) => {
    if (page < 1) return { results: [], isLastPage: true }
    const all = await search(session, search_term)
    const found = all.filter((user) => !badge || badgesOf(session, user).includes(badge))
    const shown = found.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE)
    return {
      results: await userObjects(session, idsOf(shown)),
      isLastPage: page * PAGE_SIZE >= found.length,
    }
  },
)

const connectAccount = taking(connection, connect)

export const userMethods: Record<string, Method> = {
  'user.update': taking(changes, update),

  'user.fetch': taking(
    z.object({
      id: uuid.default(''),
      ids: z.array(uuid).optional(),
      pretalx_ids: z.array(z.unknown()).optional(),
    }),
    async ({ session }, { id, ids, pretalx_ids }) => {
      if (ids)
        return byId(await userObjects(session, known(session, ids.slice(0, FETCHED_AT_ONCE))))
      if (pretalx_ids) return {}
      const [user] = await userObjects(session, known(session, [id]))
      if (user) return user
      throw fault('user.not_found', 'There is no such person on this server.')
    },
  ),

  // The protocol's description sends `{}` for these two. Its web client never does, and reads other shapes.
  async 'user.list'({ session }, body) {
    const { type } = validate(listing, body ?? { type: 'person' })
    const all = await search(session, '')
    const results = await userObjects(session, (type ?? 'person') === 'person' ? idsOf(all) : [])
    return { ...byId(results), ...(type !== undefined && { results }) }
  },

  async 'user.list.blocked'({ session }, body) {
    const users = await userObjects(session, session.me.blocked_ids ?? [])
    return body === null ? { users } : users
  },

  'user.list.search': searchUsers,

  'user.online_status': taking(z.object({ ids: z.array(uuid) }), ({ session }, { ids }) =>
    Object.fromEntries(
      known(session, ids).map((id) => [uuidOf(id), session.mirror.statusOf(id) !== 'offline']),
    ),
  ),

  'user.ban': about('ban'),
  'user.silence': about('silence'),
  'user.reactivate': about('reactivate'),
  'user.block': about('block'),
  'user.unblock': about('unblock'),
  'user.social.connect': connectAccount,

  // Some copies of the protocol's description have lost the names of these two.
  '': taking(fields, (visit, body) =>
    ('network' in body ? connectAccount : searchUsers)(visit, body),
  ),
}
