import { z } from 'zod'
import { boundedCount, boundedText, empty, id, timestamp } from './fields'
import { messageText } from './messages'
import { method } from './method'
import { reason } from './moderation'

const report = z.object({
  id,
  created_at: timestamp,
  reporter_id: id,
  user_id: id,
  reason: z.string(),
  /** The reporter hands over this one message, wherever it stood. The copy goes when the report is closed. */
  message: z
    .object({
      id,
      text: z.string(),
      created_at: timestamp,
      /** The server could not read it: `text` is the reporter's quote. */
      quoted: z.literal(true).optional(),
    })
    .nullable(),
  closed: z
    .object({ at: timestamp, by: id, outcome: z.enum(['resolved', 'dismissed']) })
    .nullable(),
})

const auditEntry = z.object({
  id,
  at: timestamp,
  /** Null for the server itself. */
  actor_id: id.nullable(),
  /** The method’s name, or that of what the server did, such as `flood.silence` or `sanction.expire`. */
  action: z.string(),
  user_id: id.optional(),
  /**
   * Never a message's text or a secret. What happened in a channel has its name as `channel`. For
   * a reader who cannot see the channel that is null, and the entry says only who did what and when.
   */
  details: z.record(z.string(), z.union([z.string(), z.number(), z.boolean(), z.null()])),
})

export const announcement = z.object({
  id,
  text: z.string(),
  created_by: id,
  created_at: timestamp,
})

export type Report = z.infer<typeof report>
export type AuditEntry = z.infer<typeof auditEntry>
export type Announcement = z.infer<typeof announcement>

const page = z.object({
  after: z.string().max(200).optional(),
  limit: boundedCount('A page', 'audit_page').default(50),
})
const next = z.object({ next: z.string().nullable() })

export const oversightMethods = {
  /**
   * About a message that the caller can read, which is copied, or about a person. Repeating an open
   * report replaces its reason.
   */
  'report.create': method(
    z
      .object({
        message_id: id.optional(),
        user_id: id.optional(),
        reason: reason.default(''),
        /** What an encrypted message says, by the reporter's word. */
        quote: messageText.optional(),
      })
      .refine(({ message_id, user_id }) => !message_id !== !user_id, {
        message: 'Report either a message or a person.',
      }),
    empty,
  ),
  /**
   * With `handle_reports`. Newest first. Nobody is shown a report about themselves, except the
   * owner.
   */
  'report.list': method(
    page.extend({ closed: z.boolean().default(false) }),
    next.extend({ reports: z.array(report) }),
  ),
  /** With `handle_reports`. Erases the copy. The first outcome stands. */
  'report.close': method(
    z.object({ report_id: id, outcome: z.enum(['resolved', 'dismissed']) }),
    empty,
  ),

  /**
   * With `view_audit`. Newest first. With `user_id`, what that person did and what was done to
   * them. A page can then be short.
   */
  'audit.list': method(
    page.extend({ user_id: id.optional() }),
    next.extend({ entries: z.array(auditEntry) }),
  ),

  /**
   * With `announce`. Shown to everyone, whichever channel they are in, until it is deleted. Plain
   * text.
   */
  'announcement.create': method(
    z.object({
      text: boundedText('An announcement', 'announcement_characters', (text) =>
        text.replace(/\r\n?/g, '\n').trim(),
      ).refine((text) => text !== '', { message: 'An announcement cannot be empty.' }),
    }),
    z.object({ announcement }),
  ),
  /** With `announce`. */
  'announcement.delete': method(z.object({ announcement_id: id }), empty),

  /**
   * With `manage_storage`. The 50 users who store the most. Sizes only: neither the names of files
   * nor where they were sent.
   */
  'storage.overview': method(
    empty,
    z.object({
      database_bytes: z.number(),
      file_bytes: z.number(),
      /** All users’ own databases. An older server leaves it out. */
      user_database_bytes: z.number().optional(),
      free_bytes: z.number().nullable(),
      /** Those who store the most, largest first. */
      users: z.array(z.object({ user_id: id, files: z.int(), bytes: z.number() })),
    }),
  ),
  /**
   * With `manage_storage`. Takes the files out of a lower rank's messages, and deletes them. Needs
   * `auth.confirm`. A message that had only files is deleted.
   */
  'storage.purge': method(z.object({ user_id: id }), z.object({ bytes: z.number() })),
}

export const oversightEvents = {
  /** To each user whose number of open reports to handle has changed. */
  'reports.changed': z.object({ open: z.int() }),
  /** To everyone. All of them, newest first. */
  'announcements.changed': z.object({ announcements: z.array(announcement) }),
}
