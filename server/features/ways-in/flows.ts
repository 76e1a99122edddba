import type { Reply } from '../../../protocol/contract'
import { ParlorError } from '../../../protocol/errors'
import { OIDC_CALLBACK_PATH, type Provider } from '../../../protocol/ways-in'
import type { Request } from '../../dispatch/handler'
import { digest, newSecret } from '../../secrets'
import type { Services } from '../../services'
import type { Unit } from '../../store/store'
import type { FlowRow } from '../../store/tables-sign-in'
import { hashTypedCode, newTypedCode } from '../auth/typed-codes'
import { readSettings } from '../settings/settings'
import { offerLink } from './link-offers'
import { authorizationUrl, fetchClaims } from './oidc'
import { readVisitor, type Visitor } from './visitor'
import { requireProvider, type Way } from './ways'

/*
 * Whoever begins gets `flow`, and the browser that comes back gets a return code. Finishing takes
 * both, so the person who signs in at the provider must be the one who began.
 */

export interface Arrival {
  flow: FlowRow
  way: Way<Provider>
  visitor: Visitor
}

export function callbackUrl({ links }: Services): string {
  return links.address().url + OIDC_CALLBACK_PATH
}

export function over(): ParlorError {
  return new ParlorError('code_expired', 'This sign-in is over. Start it again in Parlor.')
}

export async function beginFlow(
  {
    params,
    caller,
    services,
  }: Request<{ way_id: string; in_browser: boolean; return_url?: string }>,
  purpose: FlowRow['purpose'],
  device_id: string | null,
): Promise<Reply<'oidc.start'>> {
  const { store, allowances, limits } = services
  await allowances.spend('outside_sign_ins_per_minute', caller.address)
  const way = await store.read(({ db }) => requireProvider(db, params.way_id))
  const [flow, state] = [newSecret(32), newSecret()]
  const redirect_uri = callbackUrl(services)
  const checks = { purpose, redirect_uri, verifier: newSecret(32), nonce: newSecret() }
  const url = await authorizationUrl(way, { ...checks, state })
  await store.write(async ({ db, now }) => {
    await db.deleteFrom('flows').where('expires_at', '<', now).execute()
    await db
      .insertInto('flows')
      .values({
        ...checks,
        flow_hash: digest(flow),
        state_hash: digest(state),
        way_id: way.id,
        device_id,
        return_url: params.return_url ?? null,
        in_browser: params.in_browser ? 1 : 0,
        expires_at: now + limits.outside_sign_in_ms,
        tries: 0,
      })
      .execute()
  })
  return { flow, url }
}

export async function returnFromProvider(
  { store }: Services,
  query: string,
): Promise<Reply<'oidc.return'>> {
  const state = new URLSearchParams(query).get('state') ?? ''
  const flow = await store.write(({ db, now }) =>
    db
      .updateTable('flows')
      .set({ state_hash: null })
      .where('state_hash', '=', digest(state))
      .where('expires_at', '>', now)
      .returningAll()
      .executeTakeFirst(),
  )
  if (!flow) throw over()
  const way = await store.read(({ db }) => requireProvider(db, flow.way_id))
  const identify = async (): Promise<Visitor> => {
    const visitor = readVisitor(way, await fetchClaims(way, { ...flow, state }, query), Date.now())
    if (visitor) return visitor
    throw new ParlorError('provider_failed', `${way.name} did not say who you are.`)
  }
  if (flow.return_url) return offerLink(store, flow, way, identify)

  const visitor = await identify()
  const return_code = newTypedCode(2)
  const code_hash = hashTypedCode(flow.flow_hash, return_code)
  return store.write(async ({ db }) => {
    await db
      .updateTable('flows')
      .set({ code_hash, visitor: JSON.stringify(visitor) })
      .where('flow_hash', '=', flow.flow_hash)
      .execute()
    return { return_code, in_browser: flow.in_browser === 1, server: (await readSettings(db)).name }
  })
}

/** The flow stays until `endFlow`, so that it can be finished again with a second step's code. */
export async function checkArrival(
  { params, services: { store, limits } }: Request<{ flow: string; return_code: string }>,
  deviceId: string | null,
): Promise<Arrival> {
  const flow_hash = digest(params.flow)
  const arrival = await store.write(async ({ db, now }) => {
    const flow = await db
      .selectFrom('flows')
      .selectAll()
      .where('flow_hash', '=', flow_hash)
      .executeTakeFirst()
    if (flow?.device_id !== deviceId) throw over()
    if (flow.expires_at <= now || flow.tries >= limits.code_tries) throw over()
    if (flow.visitor && flow.code_hash === hashTypedCode(flow_hash, params.return_code)) {
      const way = await requireProvider(db, flow.way_id)
      return { flow, way, visitor: JSON.parse(flow.visitor) as Visitor }
    }
    // Throwing here would roll the count back.
    await db
      .updateTable('flows')
      .set({ tries: flow.tries + 1 })
      .where('flow_hash', '=', flow_hash)
      .execute()
    return null
  })
  if (arrival) return arrival
  const message = 'That is not the code that your browser shows once you have signed in.'
  throw new ParlorError('code_wrong', message, { field: 'return_code' })
}

export async function endFlow({ db }: Unit, { flow_hash }: FlowRow): Promise<void> {
  const ended = await db
    .deleteFrom('flows')
    .where('flow_hash', '=', flow_hash)
    .returning('way_id')
    .executeTakeFirst()
  if (!ended) throw over()
}
