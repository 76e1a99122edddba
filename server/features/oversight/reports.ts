import { Groups } from '../../groups'
import { allows, PERSON_COLUMNS, personOf, readRoles, type Standing } from '../../dispatch/actor'
import type { Unit } from '../../store/store'
import type { Db } from '../../store/tables'

/** Whom each open report is about. */
export async function openSubjects(db: Db): Promise<string[]> {
  const rows = await db
    .selectFrom('reports')
    .select('user_id')
    .where('closed_at', 'is', null)
    .execute()
  return rows.map(({ user_id }) => user_id)
}

export function handlesReportAbout(who: Standing, subjectId: string): boolean {
  return allows(who, 'handle_reports') && (who.role === 'owner' || who.id !== subjectId)
}

export function countFor(who: Standing, subjects: string[]): number {
  if (!allows(who, 'handle_reports')) return 0
  return subjects.filter((id) => who.role === 'owner' || id !== who.id).length
}

async function standingsOf(db: Db, userIds?: string[]): Promise<Standing[]> {
  const roles = await readRoles(db)
  const people = db
    .selectFrom('users')
    .select(PERSON_COLUMNS)
    .where('deleted', '=', 0)
    .where('confined_to', 'is', null)
  const rows = await (userIds ? people.where('id', 'in', userIds) : people).execute()
  return rows.map((row) => ({ ...personOf(row), roles }))
}

function tell({ emit }: Unit, people: Standing[], subjects: string[]): void {
  const byCount = new Groups<string>()
  for (const who of people) byCount.add(String(countFor(who, subjects)), who.id)
  for (const count of byCount.keys()) {
    emit(
      { kind: 'users', userIds: [...byCount.of(count)] },
      { type: 'reports.changed', payload: { open: Number(count) } },
    )
  }
}

/** After a change to what these people, or anyone, may do. */
export async function recountReports(unit: Unit, userIds?: string[]): Promise<void> {
  const subjects = await openSubjects(unit.db)
  if (subjects.length === 0 || userIds?.length === 0) return
  tell(unit, await standingsOf(unit.db, userIds), subjects)
}

/** After a report was made or closed. The person whom it is about hears nothing. */
export async function announceReport(unit: Unit, subjectId: string): Promise<void> {
  const handlers = (await standingsOf(unit.db)).filter((who) => handlesReportAbout(who, subjectId))
  tell(unit, handlers, await openSubjects(unit.db))
}
