import type { ParsedParams } from '../../../protocol/contract'
import { ParlorError } from '../../../protocol/errors'
import { formatLink, parseLink, type ServerAddress } from '../../../protocol/links'
import { inSteps, reads, writes } from '../../dispatch/handler'
import { permitted } from '../../dispatch/permissions'
import { newId, newSecret } from '../../secrets'
import { audit } from '../oversight/audit'
import { hashKey, liveEntries, readDirectory } from './entries'
import type { Registration } from './reporter'

type Wanted = NonNullable<ParsedParams<'directory.register'>['listing']>

const keepers = permitted('manage_server')

function readAddress(typed: string): ServerAddress {
  try {
    return parseLink(typed)
  } catch {
    throw new ParlorError('invalid_request', 'Paste the directory’s whole address.', {
      field: 'listing.address',
    })
  }
}

function toRegistration(wanted: Wanted, stored: Registration | null): Registration {
  const { url, pin } = readAddress(wanted.address)
  // One directory's key is never shown to another.
  const key = wanted.key ?? (stored?.url === url && stored.pin === pin ? stored.key : null)
  if (key) return { url, pin, key, capacity: wanted.capacity }
  throw new ParlorError(
    'invalid_request',
    'Give the key that the directory’s owner made for you.',
    {
      field: 'listing.key',
    },
  )
}

export const ownerHandlers = [
  reads('directory.settings', keepers, async (request) => {
    const { db, services } = request
    const entries = new Map([
      ...services.noticeboard.entries(request.now),
      ...(await liveEntries(request)),
    ])
    const keys = await db
      .selectFrom('directory_keys')
      .select(['id', 'label', 'created_at'])
      .orderBy('id', 'desc')
      .execute()
    return {
      enabled: (await readDirectory(db)).enabled === 1,
      address: formatLink({ ...services.links.address(), ticket: null }),
      keys: keys.map((key) => ({ ...key, entry: entries.get(key.id) ?? null })),
      listing: await services.reporter.listing(db),
    }
  }),

  writes('directory.configure', keepers, async (request) => {
    const { db, actor, params } = request
    await db
      .updateTable('directory')
      .set({ enabled: params.enabled ? 1 : 0 })
      .execute()
    if (!params.enabled) await db.deleteFrom('directory_entries').execute()
    await audit(request, actor.id, { action: 'directory.configure', details: params })
    return {}
  }),

  writes('directory.create_key', keepers, async (request) => {
    const { db, now, actor, params, services } = request
    const most = services.limits.directory_keys
    if ((await db.selectFrom('directory_keys').select('id').execute()).length >= most) {
      throw new ParlorError(
        'limit_exceeded',
        `A directory can have at most ${most} keys. Revoke one first.`,
        { limit: 'directory_keys' },
      )
    }
    const secret = newSecret(24)
    const key = { id: newId(), label: params.label, created_at: now }
    await db
      .insertInto('directory_keys')
      .values({ ...key, secret_hash: hashKey(secret) })
      .execute()
    await audit(request, actor.id, { action: 'directory.create_key', details: params })
    return { key: { ...key, entry: null }, secret }
  }),

  writes('directory.revoke_key', keepers, async (request) => {
    const { db, actor, params } = request
    const details = await db
      .deleteFrom('directory_keys')
      .where('id', '=', params.key_id)
      .returning('label')
      .executeTakeFirst()
    if (!details) throw new ParlorError('not_found', 'There is no such key.')
    await audit(request, actor.id, { action: 'directory.revoke_key', details })
    return {}
  }),

  inSteps('directory.register', keepers, async ({ actor, params: { listing }, services }) => {
    await services.reporter.register(
      (stored) => listing && toRegistration(listing, stored),
      (unit, chosen) => {
        const details = { directory: chosen && new URL(chosen.url).host }
        return audit(unit, actor.id, { action: 'directory.register', details })
      },
    )
    return {}
  }),
]
