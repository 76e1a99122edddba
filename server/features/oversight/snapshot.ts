import type { Announcement } from '../../../protocol/oversight'
import { allows, type Standing } from '../../dispatch/actor'
import type { Db } from '../../store/tables'
import { readAnnouncements } from './announcements'
import { countFor, openSubjects } from './reports'

export async function oversightFor(
  db: Db,
  who: Standing,
): Promise<{ announcements: Announcement[]; open_reports: number }> {
  return {
    announcements: who.confined_to ? [] : await readAnnouncements(db),
    open_reports: allows(who, 'handle_reports') ? countFor(who, await openSubjects(db)) : 0,
  }
}
