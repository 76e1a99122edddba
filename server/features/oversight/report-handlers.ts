import type { ParsedParams } from '../../../protocol/contract'
import { ParlorError } from '../../../protocol/errors'
import type { Report } from '../../../protocol/oversight'
import type { Actor } from '../../dispatch/actor'
import { reads, writes } from '../../dispatch/handler'
import { findJoined, permitted, signedIn } from '../../dispatch/permissions'
import { newId } from '../../secrets'
import type { Db } from '../../store/tables'
import type { ReportRow } from '../../store/tables-moderation'
import { findMessage, noSuchMessage } from '../messages/messages'
import { requireLiving } from '../moderation/access'
import { audit } from './audit'
import { nextNumber, pageOf, startOf } from './pages'
import { announceReport, handlesReportAbout, openSubjects } from './reports'

function toReport(row: ReportRow): Report {
  const { id, created_at, reporter_id, user_id, reason, closed_at, closed_by, outcome } = row
  return {
    id,
    created_at,
    reporter_id,
    user_id,
    reason,
    message: row.evidence === null ? null : (JSON.parse(row.evidence) as Report['message']),
    closed: closed_at && closed_by && outcome ? { at: closed_at, by: closed_by, outcome } : null,
  }
}

async function subjectOf(
  db: Db,
  actor: Actor,
  { message_id, user_id = '', quote = '' }: ParsedParams<'report.create'>,
): Promise<Pick<Report, 'user_id' | 'message'>> {
  if (!message_id) return { user_id: (await requireLiving(db, user_id)).id, message: null }
  const message = await findMessage(db, message_id)
  if (!message || !(await findJoined(db, actor, message.channel_id))) {
    throw noSuchMessage('message_id')
  }
  if (message.deleted) throw new ParlorError('conflict', 'That message has been deleted.')
  const { id, author_id, created_at, files = [] } = message
  if (message.sealed)
    return { user_id: author_id, message: { id, text: quote, created_at, quoted: true } }
  const text = message.text || files.map(({ name }) => name).join('\n')
  return { user_id: author_id, message: { id, text, created_at } }
}

export const reportHandlers = [
  writes(
    'report.create',
    signedIn,
    async (request) => {
      const { db, now, actor, params, services } = request
      const { user_id, message } = await subjectOf(db, actor, params)
      if (user_id === actor.id)
        throw new ParlorError('invalid_request', 'You cannot report yourself.')

      const message_id = message?.id ?? null
      const repeated = await db
        .selectFrom('reports')
        .select('id')
        .where('closed_at', 'is', null)
        .where((row) => row.and({ reporter_id: actor.id, user_id, message_id }))
        .executeTakeFirst()
      if (repeated) {
        const { reason } = params
        // The copy stays as it was: its author may have edited the message since.
        if (reason)
          await db.updateTable('reports').set({ reason }).where('id', '=', repeated.id).execute()
        return {}
      }

      const most = services.limits.open_reports
      if ((await openSubjects(db)).length >= most) {
        throw new ParlorError(
          'limit_exceeded',
          `${most.toLocaleString('en')} reports are waiting already. Write to a moderator instead.`,
          { limit: 'open_reports' },
        )
      }
      await db
        .insertInto('reports')
        .values({
          id: newId(),
          number: await nextNumber(db, 'reports'),
          created_at: now,
          reporter_id: actor.id,
          user_id,
          reason: params.reason,
          message_id,
          evidence: message && JSON.stringify(message),
        })
        .execute()
      await announceReport(request, user_id)
      return {}
    },
    'reports_per_hour',
  ),

  reads('report.list', permitted('handle_reports'), async ({ db, actor, params }) => {
    const { after, closed, limit } = params
    const found = await db
      .selectFrom('reports')
      .selectAll()
      .where('closed_at', closed ? 'is not' : 'is', null)
      .where('number', '<', startOf(after))
      .$if(actor.role !== 'owner', (query) => query.where('user_id', '!=', actor.id))
      .orderBy('number', 'desc')
      .limit(limit + 1)
      .execute()
    const { rows, next } = pageOf(found, limit)
    return { reports: rows.map(toReport), next }
  }),

  writes('report.close', permitted('handle_reports'), async (request) => {
    const { db, now, actor, params } = request
    const { report_id, outcome } = params
    const report = await db
      .selectFrom('reports')
      .select(['user_id', 'closed_at'])
      .where('id', '=', report_id)
      .executeTakeFirst()
    if (!report || !handlesReportAbout(actor, report.user_id)) {
      throw new ParlorError('not_found', 'There is no such report.', { field: 'report_id' })
    }
    // Two moderators often reach for the same report, and the slower has done nothing wrong.
    if (report.closed_at !== null) return {}

    await db
      .updateTable('reports')
      .set({ closed_at: now, closed_by: actor.id, outcome, message_id: null, evidence: null })
      .where('id', '=', report_id)
      .execute()
    request.scrub()
    const { user_id } = report
    await audit(request, actor.id, { action: 'report.close', user_id, details: { outcome } })
    await announceReport(request, user_id)
    return {}
  }),
]
