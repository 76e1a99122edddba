import { inSteps, reads } from '../../dispatch/handler'
import { anyone } from '../../dispatch/permissions'
import type { Services } from '../../services'
import type { Unit } from '../../store/store'
import { readSettings } from '../settings/settings'
import { endpointHandlers } from './endpoint-handlers'
import { liveEntries, requireDirectory, requireKey, requireReachable, saveEntry } from './entries'
import { ownerHandlers } from './owner-handlers'

/** Reads first, so that a stranger without a key costs no commit. */
async function withKey<Result>(
  { store, allowances }: Services,
  secret: string,
  work: (unit: Unit, keyId: string) => Promise<Result>,
): Promise<Result> {
  const check = async ({ db }: Unit): Promise<string> => {
    await requireDirectory(db)
    return requireKey(db, secret)
  }
  await allowances.spend('sends_per_second', await store.read(check))
  return store.write(async (unit) => work(unit, await check(unit)))
}

export const directoryHandlers = [
  ...ownerHandlers,
  ...endpointHandlers,

  reads('directory.list', anyone, async (request) => {
    const { db, caller, services } = request
    const meter = ['history_characters_per_second', caller.address] as const
    await services.allowances.spend(...meter)
    await requireDirectory(db)
    const servers = [...(await liveEntries(request)).values()]
    await services.allowances.charge(...meter, JSON.stringify(servers).length)
    return { name: (await readSettings(db)).name, servers }
  }),

  inSteps('directory.report', anyone, ({ params: { key, ...report }, caller, services }) =>
    withKey(services, key, async (unit, keyId) => {
      requireReachable(new URL(report.url).hostname, caller, 'url')
      await saveEntry(unit, keyId, report)
      return { expires_at: unit.now + services.limits.directory_expiry_ms }
    }),
  ),

  inSteps('directory.withdraw', anyone, ({ params, services }) =>
    withKey(services, params.key, async ({ db }, keyId) => {
      await db.deleteFrom('directory_entries').where('key_id', '=', keyId).execute()
      return {}
    }),
  ),
]
