import { z } from 'zod'
import { boundedList, boundedText, empty, id, login, password, timestamp } from './fields'
import { limits, type LimitName } from './limits'
import { method } from './method'
import {
  componentName,
  dataFormat,
  fitsFormat,
  givenData,
  givenRoute,
  hearing,
  messageSource,
  MISFIT,
  routingName,
  siteName,
} from './routed'

/** A socket that announces it takes the messages for any component of its site. */
export const ANY_COMPONENT = '*'

function upTo(what: string, limit: LimitName): z.ZodDefault<z.ZodInt> {
  const message = `${what} can be at most ${limits[limit].toLocaleString('en')}.`
  return z
    .int()
    .min(0)
    .refine((count) => count <= limits[limit], { message, params: { limit } })
    .default(0)
}

export const destination = z.discriminatedUnion('kind', [
  /** A person or a bot: each of their sockets that has called `address.listen`. */
  z.object({ kind: z.literal('user'), user_id: id }),
  /** The sockets that announced the component, or without one all of the site's. */
  z.object({ kind: z.literal('site'), site: siteName, component: componentName.optional() }),
  /** Every other socket that listens or has announced a site. Takes `broadcast`. */
  z.object({ kind: z.literal('all') }),
])

const priority = z.enum(['high', 'medium', 'low'])

/** What is known of an addressed message without its data. */
export const heading = z.object({
  id,
  at: timestamp,
  source: messageSource,
  to: destination,
  type: z.string(),
  format: dataFormat,
  priority,
  tags: z.array(z.string()),
  retries: z.int(),
  /** Whether the sender waits for `address.ack` or `address.nack`. */
  ack: z.boolean(),
})

const addressedMessage = heading.extend({
  data: z.unknown(),
  /** From 1. A retry has the same `id`, and may repeat what was already received. */
  attempt: z.int(),
})

/** `not_allowed` is a block, a silence, a ban, a revoked token or a lost permission. */
const failureCause = z.enum([
  'unknown_recipient',
  'absent',
  'unacknowledged',
  'queue_full',
  'expired',
  'not_allowed',
  'site_released',
  'shutdown',
])

export const progress = z.object({
  /** All but `pending` are final. A message without `ack` ends as `delivered` once it is sent on. */
  state: z.enum(['pending', 'delivered', 'acknowledged', 'rejected', 'failed']),
  /** With `failed`. */
  cause: failureCause.nullable(),
  attempts: z.int(),
})

const fate = z.object({
  id,
  /** When the server took the message. */
  at: timestamp,
  source: messageSource,
  to: destination,
  type: z.string(),
  ...progress.shape,
  /** With `rejected`: the recipient's words. */
  reason: z.string().nullable(),
  ended_at: timestamp.nullable(),
})

export const site = z.object({
  name: z.string(),
  owner_id: id,
  claimed_at: timestamp,
  /** Those that have announced it and are connected. */
  sockets: z.int(),
  /** What those sockets announced. */
  components: z.array(z.string()),
  /** Messages that wait for it, or for its answer. */
  pending: z.int(),
})

export type Destination = z.infer<typeof destination>
export type Priority = z.infer<typeof priority>
export type AddressedMessage = z.infer<typeof addressedMessage>
export type FailureCause = z.infer<typeof failureCause>
export type Fate = z.infer<typeof fate>
export type Site = z.infer<typeof site>

const waiting = {
  /** Waits this long for the message to end. Later requests on the same socket wait too. */
  wait_ms: upTo('The time to wait', 'address_wait_ms'),
}
const withFate = z.object({ fate })
const answered = z.object({
  /** False if no such message awaits the caller's answer, as when it has ended already. */
  counted: z.boolean(),
})

/** A silenced account cannot send or claim a site, but goes on receiving. */
export const addressedMethods = {
  /**
   * For those who may `address`. What cannot be delivered is no error: its fate is `failed`. If the
   * fate is `pending`, `address.settled` follows. Fails with `blocked` if the recipient, or the
   * site's owner, has blocked the caller.
   */
  'address.send': method(
    z
      .object({
        to: destination,
        /** Says what the data means. The server does not read it. */
        type: routingName('A type'),
        ...givenData,
        ...givenRoute,
        /** The caller's password. Takes `broadcast`, and stamps `source.admin` for the recipient. */
        admin_password: password.optional(),
        /** Orders the messages that wait. Equal ones keep the order in which they came. */
        priority: priority.default('medium'),
        tags: boundedList(routingName('A tag'), 'The number of tags', 'address_tags').default([]),
        /** Further attempts, while the recipient is absent or has not acknowledged. */
        retries: upTo('The number of retries', 'address_retries'),
        /** Asks the recipient for `address.ack` or `address.nack`. Not for a message to all. */
        ack: z.boolean().default(false),
        ...waiting,
      })
      .refine(fitsFormat, MISFIT)
      .refine(({ to, ack }) => !ack || to.kind !== 'all', {
        message: 'A message to all cannot ask for an acknowledgement.',
        path: ['ack'],
      }),
    withFate,
  ),
  /** For those who may `address`. The account of that username, in any letter case, or null. */
  'address.find': method(z.object({ username: login }), z.object({ user_id: id.nullable() })),
  /**
   * For those who may `address`, with an API token too. Checks the caller's password as
   * `admin_password` is checked, and grants nothing. Fails with `bad_credentials`.
   */
  'address.confirm': method(z.object({ password }), empty),
  /** For the sender, within `address_fate_ms` of the message's end and until a restart. */
  'address.fate': method(z.object({ id, ...waiting }), withFate),
  /**
   * For those who may `address`, on a socket, with or without `sync.start`. Starts the messages to
   * this account and to all. Repeating it is harmless, and renews it after a reconnect.
   */
  'address.listen': method(z.object(hearing), empty),
  /** For those who may `address`, on a socket. Undoes `address.listen`. */
  'address.unlisten': method(empty, empty),
  /** For the recipient: the message was handled. The first answer counts. */
  'address.ack': method(z.object({ id }), answered),
  /** For the recipient: the message is refused, and is not tried again. */
  'address.nack': method(
    z.object({ id, reason: boundedText('A reason', 'address_reason_characters').default('') }),
    answered,
  ),

  /**
   * For those who may `address`, on a socket. Makes it stand for a site, in place of any earlier
   * one, and claims the name if it is free. Fails with `name_taken` if another account holds the
   * name, in any letter case. The component `*` stands for any.
   */
  'site.announce': method(
    z.object({
      site: siteName,
      components: boundedList(componentName, 'The number of components', 'site_components').default(
        [ANY_COMPONENT],
      ),
      ...hearing,
    }),
    z.object({ site }),
  ),
  /** For those who may `address`, on a socket. Undoes `site.announce`, but keeps the name. */
  'site.withdraw': method(empty, empty),
  /** For those who may `address`. The caller's own sites, by name. */
  'site.list': method(empty, z.object({ sites: z.array(site) })),
  /**
   * For the site's owner, or those of a higher rank who may `manage_bots`. Frees the name, ends
   * its announcements, and fails what is pending for it.
   */
  'site.release': method(z.object({ site: siteName }), empty),
}

export const addressedEvents = {
  /** To the sockets that its destination names. */
  'address.message': addressedMessage,
  /** To the sending socket and the sender's listening ones: a message that was pending has ended. */
  'address.settled': withFate,
  /** To a listening socket that may no longer `address`. */
  'address.unlistened': empty,
  /** To a socket that no longer stands for its site. */
  'site.withdrawn': z.object({ site: z.string(), cause: z.enum(['site_released', 'not_allowed']) }),
}
