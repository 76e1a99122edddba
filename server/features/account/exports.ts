import type { Db } from '../../store/tables'

/** An export counts towards no quota, so it can be downloaded and nothing else. */
export async function isExport(db: Db, fileId: string): Promise<boolean> {
  const row = await db
    .selectFrom('exports')
    .select('file_id')
    .where('file_id', '=', fileId)
    .executeTakeFirst()
  return row !== undefined
}
