import { CompactEncrypt, compactDecrypt } from 'jose'
import { z } from 'zod'
import { decode } from '../../protocol/crypto/keys'
import { declare, epochOf, readDeclaration, type Signer } from '../../protocol/crypto/statements'
import { id } from '../../protocol/fields'
import { fileDescription } from '../../protocol/files'
import { limits } from '../../protocol/limits'
import { emoji, messageText } from '../../protocol/messages'
import type { KnownEpoch } from './ledger'

/*
 * What is said in an encrypted conversation: signed by the device, since every member has the
 * epoch's key, then padded and sealed as a JWE whose `kid` names the epoch.
 */

const PAD_TO = 256

const sealedFile = fileDescription.extend({
  id,
  size: z.int().min(0),
  key: z.string().max(100),
  preview: z
    .object({ id, size: z.int().min(0), type: z.string().max(200), key: z.string().max(100) })
    .optional(),
})

const line = z.string().max(limits.poll_characters * 2)

/** Each names its place, so that the server cannot show it in another. */
export const body = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('message'),
    client_id: z.string(),
    text: messageText,
    action: z.boolean().optional(),
    reply_to: id.optional(),
    thread_id: id.optional(),
    files: z.array(sealedFile).max(limits.files_per_message).optional(),
  }),
  z.object({
    kind: z.literal('reactions'),
    message_id: id,
    emoji: z.array(emoji).max(limits.reactions_per_message),
  }),
  z.object({
    kind: z.literal('poll'),
    question: line,
    /** In order. The server knows each by its random label alone. */
    options: z.array(z.object({ label: z.string(), text: line })).max(limits.poll_options),
  }),
  z.object({ kind: z.literal('typing'), text: messageText }),
  z.object({ kind: z.literal('effect'), text: z.string().max(limits.name_characters * 2) }),
])

export type Body = z.infer<typeof body>
export type BodyOf<Kind extends Body['kind']> = Extract<Body, { kind: Kind }>
export type SealedFile = z.infer<typeof sealedFile>

export interface Said {
  user_id: string
  body: Body
}

const content = z.object({ channel_id: id, epoch_id: id, body })

export async function seal(
  by: Signer,
  key: string,
  said: z.infer<typeof content>,
): Promise<string> {
  const signed = await declare(by, 'content', said)
  const padded = signed.padEnd(Math.ceil(signed.length / PAD_TO) * PAD_TO)
  return new CompactEncrypt(new TextEncoder().encode(padded))
    .setProtectedHeader({ alg: 'dir', enc: 'A256GCM', kid: said.epoch_id })
    .encrypt(decode(key))
}

/** Null unless one of the epoch's own members said it, in this conversation. */
export async function unseal(
  sealed: string,
  channelId: string,
  { key = '', members, strangers }: KnownEpoch,
): Promise<Said | null> {
  const options = { keyManagementAlgorithms: ['dir'], contentEncryptionAlgorithms: ['A256GCM'] }
  const opened = await compactDecrypt(sealed, decode(key), options).catch(() => null)
  const statement = new TextDecoder().decode(opened?.plaintext).trimEnd()
  const signed = await readDeclaration(statement, 'content', content)
  if (!signed) return null
  const { user_id, identity } = signed.by
  const { channel_id, epoch_id, body } = signed.content
  const inPlace = channel_id === channelId && epoch_id === epochOf(sealed)
  const entitled = members[user_id] === identity && !strangers.includes(user_id)
  return inPlace && entitled ? { user_id, body } : null
}
