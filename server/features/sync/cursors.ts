import { newSecret } from '../../secrets'
import type { Db } from '../../store/tables'
import { readSettings } from '../settings/settings'

const KEPT_RUNS = 1000

export function formatCursor(runId: string, position: number): string {
  return `${runId}.${position}`
}

/** Records a start of the server. */
export async function beginRun(db: Db): Promise<{ id: string; first: boolean }> {
  const last = await db
    .selectFrom('runs')
    .select('number')
    .orderBy('number', 'desc')
    .limit(1)
    .executeTakeFirst()
  const id = newSecret(8)
  const number = (last?.number ?? 0) + 1
  const { position } = await readSettings(db)
  await db.insertInto('runs').values({ id, number, start_position: position }).execute()
  await db
    .deleteFrom('runs')
    .where('number', '<=', number - KEPT_RUNS)
    .execute()
  return { id, first: !last }
}

/**
 * The position that a cursor stands for, or null if it is not from this database's history. A
 * restored copy gives out the same positions again for other messages, but in a new run.
 */
export async function positionOf(db: Db, cursor: string, latest: number): Promise<number | null> {
  const [, runId, digits] = /^(\w+)\.(\d{1,15})$/.exec(cursor) ?? []
  if (!runId) return null
  const [run, next] = await db
    .selectFrom('runs')
    .select('start_position')
    .where('number', '>=', db.selectFrom('runs').select('number').where('id', '=', runId))
    .orderBy('number')
    .limit(2)
    .execute()
  const position = Number(digits)
  return run && position <= (next?.start_position ?? latest) ? position : null
}
