import { shallowReactive } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Upload } from '../../client/view'
import type { FileDescription } from '../../protocol/files'
import type { Limits } from '../../protocol/limits'
import { kindOfFile } from '../../protocol/text/file-kinds'
import { Refusal } from '../bridge/commands'
import { toast } from '../ui/toasts'
import { formatBytes } from '../ui/wording'
import { UnsafePhoto } from './location/surgery'
import { fitName, shownName } from './names'
import { prepare } from './preparing'
import { stage, unstage } from './staging'
import { t } from './words'

export interface Attachment {
  id: string
  description: FileDescription
  size: number
  /** What the tray can show or play of it. */
  sample: Blob | null
  /** From 0 to 1, and null once it is staged. */
  progress: number | null
  staged: Promise<Upload>
  abort: AbortController
}

export interface Attachments {
  readonly items: readonly Attachment[]
  readonly limits: Limits
  /** Refuses, and says why, whatever cannot be sent. */
  add(files: File[], known?: Partial<FileDescription>): void
  remove(item: Attachment): void
  /** Empties the tray at once. If a file then fails, this rejects and the others come back. */
  take(): Promise<Upload[]>
  /** Puts back what `take` gave, after a failed send. */
  restore(uploads: Upload[]): void
}

const trays = shallowReactive(new Map<string, Attachment[]>())
const taken = new WeakMap<Upload, Attachment>()

function explain(error: unknown, name: string): string {
  if (error instanceof Refusal) return error.message
  return t(error instanceof UnsafePhoto ? 'location_kept' : 'unreadable', { name })
}

async function stageAll(accountId: string, file: File, item: Attachment): Promise<Upload> {
  const { signal } = item.abort
  const { content, description, preview } = await prepare(file, item.description, signal)
  const showsItself = description.voice || kindOfFile(description.type) === 'image'
  item.description = description
  item.size = content.size
  item.sample = preview ?? (showsItself ? content : null)

  const advanced = (part: number): void => void (item.progress = part)
  const upload_id = await stage(accountId, content, { signal, advanced })
  const upload: Upload = { ...description, upload_id, size: content.size }
  try {
    if (preview) {
      const { type, size } = preview
      const id = await stage(accountId, preview, { signal })
      upload.preview = { upload_id: id, name: 'preview.webp', type, size }
    }
  } catch (error) {
    unstage(accountId, upload_id)
    throw error
  }
  item.progress = null
  taken.set(upload, item)
  return upload
}

/** The files that wait in one composer. They stay while the person looks elsewhere. */
export function useAttachments(account: () => AccountView, key: string): Attachments {
  const accountId = account().id
  const place = `${accountId}/${key}`
  const items = (): Attachment[] => trays.get(place) ?? []

  function set(next: Attachment[]): void {
    if (next.length > 0) trays.set(place, next)
    else trays.delete(place)
  }

  function begin(file: File, known: Partial<FileDescription>): Attachment {
    const name = fitName(file.name, account().limits.file_name_characters)
    const item = shallowReactive({
      id: crypto.randomUUID(),
      description: { name, type: file.type, ...known },
      size: file.size,
      sample: null,
      progress: 0,
      abort: new AbortController(),
    }) as unknown as Attachment
    item.staged = stageAll(accountId, file, item).catch((error: unknown) => {
      throw new Error(explain(error, shownName(item.description)))
    })
    item.staged.catch((error: Error) => {
      if (!items().includes(item)) return
      set(items().filter((other) => other !== item))
      toast(error.message, 'danger')
    })
    return item
  }

  function add(files: File[], known: Partial<FileDescription> = {}): void {
    const { upload_bytes, files_per_message } = account().limits
    const fitting = files.filter(({ name, size }) => {
      if (size <= upload_bytes) return true
      const values = { name: shownName({ name }), limit: formatBytes(upload_bytes) }
      toast(t('too_large', values), 'danger')
      return false
    })
    const room = Math.max(0, files_per_message - items().length)
    if (fitting.length > room) {
      toast(t('too_many', { limit: files_per_message, count: fitting.length - room }), 'danger')
    }
    set([...items(), ...fitting.slice(0, room).map((file) => begin(file, known))])
  }

  function remove(item: Attachment): void {
    set(items().filter((other) => other !== item))
    item.abort.abort()
    item.staged.then(
      ({ upload_id, preview }) => {
        unstage(accountId, upload_id)
        if (preview) unstage(accountId, preview.upload_id)
      },
      () => undefined,
    )
  }

  function restore(uploads: Upload[]): void {
    set([...uploads.flatMap((upload) => taken.get(upload) ?? []), ...items()])
  }

  async function take(): Promise<Upload[]> {
    const leaving = items()
    set([])
    const outcomes = await Promise.allSettled(leaving.map(({ staged }) => staged))
    const uploads = outcomes.flatMap((one) => (one.status === 'fulfilled' ? one.value : []))
    for (const outcome of outcomes) {
      if (outcome.status === 'fulfilled') continue
      restore(uploads)
      throw outcome.reason
    }
    return uploads
  }

  return {
    get items() {
      return items()
    },
    get limits() {
      return account().limits
    },
    add,
    remove,
    take,
    restore,
  }
}
