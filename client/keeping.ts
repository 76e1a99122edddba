import { z } from 'zod'
import { ParlorError } from '../protocol/errors'
import { id } from '../protocol/fields'
import type { Accounts } from './accounts'
import { account } from './bridge-fields'
import type { Handlers } from './commands'
import { gather } from './transfer'

/* The page's way to what lies sealed, and which it holds no key for: drafts and encrypted files. */

const SLICE_BYTES = 4 * 1024 * 1024
const DRAFT_CHARACTERS = 1_000_000

export const keepingCommands = {
  'draft.list': account,
  /** `place` names a conversation or a thread. An empty text deletes its draft. */
  'draft.save': account.extend({
    place: z.string().max(200),
    text: z.string().max(DRAFT_CHARACTERS),
  }),
  /** Up to 4 MiB of a file, decrypted, for a page whose elements cannot be served that. */
  'file.read': account.extend({
    file_id: id,
    /** Both included. Without it, the whole file. */
    range: z.object({ first: z.int().min(0), last: z.int().min(0) }).optional(),
  }),
}

export interface KeepingResults {
  /** By place. */
  'draft.list': Record<string, string>
  'file.read': { type: string; bytes: Uint8Array }
}

export function keepingHandlers(accounts: Accounts): Handlers<keyof typeof keepingCommands> {
  return {
    'draft.list': ({ account_id }) => accounts.get(account_id).client.drafts.list(),
    'draft.save': ({ account_id, place, text }) =>
      accounts.get(account_id).client.drafts.save(place, text),
    'file.read': async ({ account_id, file_id, range }) => {
      const { type, body } = await accounts
        .get(account_id)
        .client.download(file_id, { range: range && `bytes=${range.first}-${range.last}` })
      const bytes = await gather(body, SLICE_BYTES)
      if (bytes) return { type, bytes }
      throw new ParlorError('limit_exceeded', 'At most 4 MiB of a file can be read at once.')
    },
  }
}
