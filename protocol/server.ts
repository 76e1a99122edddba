import { z } from 'zod'
import { email, empty, id, label, password } from './fields'
import { limits, limitsSchema } from './limits'
import { method } from './method'

const joining = z.enum(['invite', 'open'])

/** An older server says nothing of these. */
const policy = z
  .object({
    /** Whether someone who could make an account may come in as a guest instead. */
    guests: z.boolean(),
    /** Who is silenced for a while when they flood a conversation. */
    flood_protection: z.enum(['off', 'guests', 'everyone']),
    connections_per_user: z.int().min(1).max(limits.connections_per_user),
  })
  .partial()

export const serverInfo = z.object({
  /** Made with the database, so it stays the same at a new address. */
  id,
  name: z.string(),
  joining,
  /** Whether the server can mail codes. */
  mail: z.boolean(),
  ...policy.shape,
  /** The OpenID Connect providers that people can sign in with. */
  providers: z.array(z.object({ id, name: z.string() })).optional(),
})

export const greeting = serverInfo.extend({ version: z.string(), limits: limitsSchema })

const smtp = z.object({
  host: z.string().trim().min(1).max(253),
  port: z.int().min(1).max(65535),
  /** `none` is accepted for loopback only. */
  security: z.enum(['tls', 'starttls', 'none']),
  username: z.string().trim().max(254),
  from: email,
})

const anything = z.record(z.string(), z.unknown())

export type ServerInfo = z.infer<typeof serverInfo>
export type Greeting = z.infer<typeof greeting>
export type Smtp = z.infer<typeof smtp>

export const serverMethods = {
  /** For anyone. */
  ping: method(empty, empty),
  /** For anyone. Answers with its payload, for trying a connection or a codec. */
  echo: method(anything, anything),
  /**
   * With `manage_server`. At first `guests` is false, `flood_protection` is `guests`, and
   * `connections_per_user` is the limit of that name.
   */
  'server.update': method(
    z.object({
      name: label('A server name').optional(),
      joining: joining.optional(),
      ...policy.shape,
    }),
    z.object({ server: serverInfo }),
  ),
  /**
   * For the owner. `fixed` means that the server was started with mail options, which the app
   * cannot change.
   */
  'mail.settings': method(empty, z.object({ smtp: smtp.nullable(), fixed: z.boolean() })),
  /**
   * For the owner. Saves only after a test mail to the owner was accepted; `null` turns mail off.
   * Without a password, the stored one is kept as long as host and user name are unchanged.
   */
  'mail.configure': method(
    z.object({ smtp: smtp.extend({ password: password.optional() }).nullable() }),
    empty,
  ),
}

export const serverEvents = {
  /** The first frame on every socket. */
  'server.greeting': greeting,
  /** To everyone. */
  'server.updated': z.object({ server: serverInfo }),
}
