import type { ParsedParams } from '../../../protocol/contract'
import { ParlorError } from '../../../protocol/errors'
import type { Limits } from '../../../protocol/limits'
import { takesSecret } from '../../../protocol/text/outside'
import type { WayIn } from '../../../protocol/ways-in'
import { findActor, readRoles, requireConfirmed } from '../../dispatch/actor'
import { inSteps, reads, type Request, type Work } from '../../dispatch/handler'
import { owner } from '../../dispatch/permissions'
import { newId } from '../../secrets'
import type { Db } from '../../store/tables'
import { audit } from '../oversight/audit'
import { announceSettings } from '../settings/settings'
import { callbackUrl } from './flows'
import { unlinkIdentity } from './identities'
import { discover, forgetProvider } from './oidc'
import { forgetKeys, keysOf } from './tokens'
import { readWays, requireWay, toWayRow, type Way } from './ways'

const ACCOUNTS_PER_TURN = 25

async function describe(db: Db, { secret, ...way }: Way): Promise<WayIn> {
  const { count } = await db
    .selectFrom('identities')
    .select(({ fn }) => fn.countAll().as('count'))
    .where('way_id', '=', way.id)
    .executeTakeFirstOrThrow()
  return { ...way, has_secret: secret !== '', accounts: Number(count) }
}

/** What would be stored, if it fits beside the other ways in. */
async function draft(db: Db, limits: Limits, given: ParsedParams<'way_in.save'>): Promise<Way> {
  const before = given.id ? await requireWay(db, given.id) : undefined
  const others = (await readWays(db)).filter(
    ({ id, kind }) => id !== given.id && kind === given.kind,
  )
  const field = 'issuer'
  if (before && (before.kind !== given.kind || before.issuer !== given.issuer)) {
    throw new ParlorError('conflict', 'Accounts are known by their issuer, so it cannot change.', {
      field,
    })
  }
  if (others.some(({ issuer }) => issuer === given.issuer)) {
    throw new ParlorError('conflict', 'That issuer has been added already.', { field })
  }
  if (others.length >= limits.outside_systems) {
    const message = `A server can have at most ${limits.outside_systems} of these.`
    throw new ParlorError('limit_exceeded', message, { limit: 'outside_systems' })
  }
  const roles = (await readRoles(db))
    .map(({ id }) => id)
    .filter((id) => id !== 'owner' && id !== 'guest')
  if (given.mappings.some(({ role_id }) => !roles.includes(role_id))) {
    const message = 'A trait must lead to a role that exists, other than owner and guest.'
    throw new ParlorError('invalid_request', message, { field: 'mappings' })
  }
  const needless = given.kind === 'token' && !takesSecret(given.algorithm)
  const secret = needless ? '' : (given.secret ?? before?.secret ?? '')
  return { ...given, id: before?.id ?? newId(), secret }
}

/** The server may have been handed over while a step took its time. */
function asOwner<Result>(
  { caller, services }: Request<unknown>,
  change: (work: Work, ownerId: string) => Promise<Result>,
): Promise<Result> {
  return services.store.write(async (unit) => {
    const { id, role } = await findActor(unit.db, caller.identity)
    if (role !== 'owner') throw new ParlorError('forbidden', 'Only the owner can do that.')
    return change({ ...unit, services }, id)
  })
}

async function record(
  work: Work,
  ownerId: string,
  action: string,
  { name, kind }: Way,
): Promise<void> {
  await audit(work, ownerId, { action, details: { name, kind } })
  if (kind === 'oidc') await announceSettings(work, work.services.post)
  work.scrub()
}

export const ownerHandlers = [
  reads('way_in.list', owner, async ({ db, services }) => {
    const ways: WayIn[] = []
    for (const way of await readWays(db)) ways.push(await describe(db, way))
    return { ways, callback_url: callbackUrl(services) }
  }),

  inSteps('way_in.save', owner, async (request) => {
    const { actor, params, services } = request
    const { store, limits } = services
    const way = await store.read(({ db }) => draft(db, limits, params))
    if (way.kind === 'token') await keysOf(way)
    requireConfirmed(actor, limits)
    if (way.kind === 'oidc') await discover(way)
    return asOwner(request, async (work, ownerId) => {
      await draft(work.db, limits, params)
      const row = toWayRow(way)
      await work.db
        .insertInto('ways_in')
        .values(row)
        .onConflict((conflict) => conflict.column('id').doUpdateSet(row))
        .execute()
      await record(work, ownerId, 'way_in.save', way)
      return { way: await describe(work.db, way) }
    })
  }),

  inSteps('way_in.delete', owner, async (request) => {
    const { actor, params, services } = request
    const way = await services.store.read(({ db }) => requireWay(db, params.way_id))
    requireConfirmed(actor, services.limits)
    const removeSome = async (work: Work, ownerId: string): Promise<boolean> => {
      const holders = await work.db
        .selectFrom('identities')
        .select('user_id')
        .where('way_id', '=', way.id)
        .where('role_ids', '!=', '[]')
        .limit(ACCOUNTS_PER_TURN)
        .execute()
      for (const { user_id } of holders) await unlinkIdentity(work, way.id, user_id)
      if (holders.length === ACCOUNTS_PER_TURN) return false
      await work.db.deleteFrom('ways_in').where('id', '=', way.id).execute()
      await record(work, ownerId, 'way_in.delete', way)
      return true
    }
    for (let done = false; !done;) done = await asOwner(request, removeSome)
    forgetKeys(way.id)
    forgetProvider(way.id)
    return {}
  }),
]
