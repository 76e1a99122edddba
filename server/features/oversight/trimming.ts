import type { Services } from '../../services'
import type { Db } from '../../store/tables'

/** The number of the newest row that is one too many. */
async function surplusOf(db: Db, table: 'audit' | 'reports', kept: number): Promise<number | null> {
  const row = await db
    .selectFrom(table)
    .select('number')
    .orderBy('number', 'desc')
    .limit(1)
    .offset(kept)
    .executeTakeFirst()
  return row?.number ?? null
}

/** Drops the oldest audit entries and closed reports. An open report stays, however old. */
export async function trimRecords({ store, limits }: Services): Promise<void> {
  const { entry, report } = await store.read(async ({ db }) => ({
    entry: await surplusOf(db, 'audit', limits.audit_entries),
    report: await surplusOf(db, 'reports', limits.audit_entries),
  }))
  if (entry === null && report === null) return
  await store.write(async ({ db }) => {
    await db
      .deleteFrom('audit')
      .where('number', '<=', entry ?? 0)
      .execute()
    await db
      .deleteFrom('reports')
      .where('number', '<=', report ?? 0)
      .where('closed_at', 'is not', null)
      .execute()
  })
}
