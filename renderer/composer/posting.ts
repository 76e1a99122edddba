import type { CommandParams } from '../../client/bridge'
import type { Upload } from '../../client/view'
import { failureOf, send } from '../bridge/commands'
import { toast } from '../ui/toasts'
import { useDrafts } from './drafts'
import { createSender } from './sender'
import { t } from './words'

export interface Post {
  /** What the composer held, command and all. */
  typed: string
  message: Omit<CommandParams<'outbox.send'>, 'uploads'>
  uploads: Promise<Upload[]>
  restoreUploads: (uploads: Upload[]) => void
}

/** By draft key. They outlive the composer, which may be left while files are being staged. */
const senders = new Map<string, (post: Post) => void>()

async function deliver({ message, uploads: staging }: Post): Promise<void> {
  const uploads = await staging
  await send('outbox.send', { ...message, ...(uploads.length > 0 && { uploads }) })
}

export function post(key: string, item: Post): void {
  const sender =
    senders.get(key) ??
    createSender(deliver, (posts, error) => {
      useDrafts().restore(
        key,
        posts.map(({ typed }) => typed),
      )
      // Files that could not be staged have nothing to put back.
      for (const { uploads, restoreUploads } of posts) uploads.then(restoreUploads, () => {})
      toast(t('not_sent', { reason: failureOf(error).message }), 'danger')
    })
  senders.set(key, sender)
  // A failure is dealt with when its turn comes, which may be later than it happens.
  item.uploads.catch(() => {})
  sender(item)
}
