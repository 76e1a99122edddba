import { ParlorError } from '../../../protocol/errors'
import type { Announcement } from '../../../protocol/oversight'
import { writes } from '../../dispatch/handler'
import { permitted } from '../../dispatch/permissions'
import { newId } from '../../secrets'
import type { Unit } from '../../store/store'
import type { Db } from '../../store/tables'
import { audit } from './audit'
import { nextNumber } from './pages'

/** Newest first. */
export function readAnnouncements(db: Db): Promise<Announcement[]> {
  return db
    .selectFrom('announcements')
    .select(['id', 'text', 'created_by', 'created_at'])
    .orderBy('number', 'desc')
    .execute()
}

async function tellEveryone({ db, emit }: Unit): Promise<void> {
  const announcements = await readAnnouncements(db)
  emit({ kind: 'everyone' }, { type: 'announcements.changed', payload: { announcements } })
}

export const announcementHandlers = [
  writes(
    'announcement.create',
    permitted('announce'),
    async (request) => {
      const { db, now, actor, params, services } = request
      const most = services.limits.announcements
      if ((await readAnnouncements(db)).length >= most) {
        throw new ParlorError(
          'limit_exceeded',
          `There can be at most ${most} announcements. Delete one first.`,
          { limit: 'announcements' },
        )
      }
      const announcement = { id: newId(), text: params.text, created_by: actor.id, created_at: now }
      const number = await nextNumber(db, 'announcements')
      await db
        .insertInto('announcements')
        .values({ ...announcement, number })
        .execute()
      await audit(request, actor.id, { action: 'announcement.create' })
      await tellEveryone(request)
      return { announcement }
    },
    'changes_per_second',
  ),

  writes(
    'announcement.delete',
    permitted('announce'),
    async (request) => {
      const gone = await request.db
        .deleteFrom('announcements')
        .where('id', '=', request.params.announcement_id)
        .returning('id')
        .executeTakeFirst()
      if (!gone) {
        throw new ParlorError('not_found', 'There is no such announcement.', {
          field: 'announcement_id',
        })
      }
      request.scrub()
      await audit(request, request.actor.id, { action: 'announcement.delete' })
      await tellEveryone(request)
      return {}
    },
    'changes_per_second',
  ),
]
