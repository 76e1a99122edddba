import { computed, onScopeDispose, ref, shallowRef, watch, type Ref } from 'vue'
import type { StoredFile } from '../../protocol/files'
import { useApp } from '../bridge/app'
import { send } from '../bridge/commands'
import type { Load } from './loading'
import { fileUrl } from './url'

/*
 * In a browser, elements fetch straight from the server, which has an encrypted file's ciphertext
 * only. So the page asks the client for its bytes, and gives the element the whole as a `Blob`.
 */

/** The largest encrypted file that a browser plays or shows. A larger one can be saved. */
export const HELD_BYTES = 100_000_000
const SLICE_BYTES = 4_000_000

/** A file or its preview, whose size the page is not told. */
export type Part = Pick<StoredFile, 'id' | 'sealed'> & { size?: number }

export interface Source {
  /** Undefined until it is at hand. */
  src: Readonly<Ref<string | undefined>>
  /** From 0 to 1, while it is being fetched. */
  progress: Readonly<Ref<number | null>>
  /** Resolves once `src` is there. */
  open: () => Promise<void>
}

export function previewOf({ preview_id, sealed }: StoredFile): Part | undefined {
  return preview_id ? { id: preview_id, sealed } : undefined
}

export function needsBlob(part: Part | undefined): boolean {
  return part?.sealed === true && useApp().view?.system.web === true
}

export async function readBlob(
  account_id: string,
  { id: file_id, size = 0 }: Part,
  { signal, advanced }: { signal?: AbortSignal; advanced?: (part: number) => void } = {},
): Promise<Blob> {
  let whole = new Blob()
  do {
    const first = whole.size
    const range = size > SLICE_BYTES ? { first, last: first + SLICE_BYTES - 1 } : undefined
    const { type, bytes } = await send('file.read', { account_id, file_id, range })
    signal?.throwIfAborted()
    whole = new Blob([whole, bytes as Uint8Array<ArrayBuffer>], { type })
    if (!range) break
    advanced?.(whole.size / size)
  } while (whole.size < size)
  return whole
}

/** For a player: nothing is fetched before `open`. */
export function useSource(accountId: () => string, part: () => Part | undefined): Source {
  const held = shallowRef<string>()
  const progress = ref<number | null>(null)
  let abort = new AbortController()
  let opening: Promise<void> | undefined

  function release(): void {
    abort.abort()
    abort = new AbortController()
    if (held.value) URL.revokeObjectURL(held.value)
    held.value = opening = undefined
    progress.value = null
  }

  async function hold(wanted: Part, { signal }: AbortController): Promise<void> {
    progress.value = 0
    try {
      const advanced = (done: number): void => void (progress.value = done)
      held.value = URL.createObjectURL(await readBlob(accountId(), wanted, { signal, advanced }))
      progress.value = null
    } catch (error) {
      // Whoever left has no use for the failure.
      if (signal.aborted) return
      release()
      throw error
    }
  }

  function open(): Promise<void> {
    const wanted = part()
    return wanted && needsBlob(wanted) ? (opening ??= hold(wanted, abort)) : Promise.resolve()
  }

  watch(() => part()?.id, release, { flush: 'sync' })
  onScopeDispose(release)
  const src = computed(() => {
    const wanted = part()
    return wanted && !needsBlob(wanted) ? fileUrl(accountId(), wanted.id) : held.value
  })
  return { src, progress, open }
}

/** Fetched at once, and again at each of `load`'s tries. */
export function usePicture(
  accountId: () => string,
  part: () => Part | undefined,
  load?: Load,
): Source['src'] {
  const { src, open } = useSource(accountId, part)
  function fail(): void {
    if (load) load.failed = true
  }
  watch([() => part()?.id, () => load?.attempt], () => void open().catch(fail), { immediate: true })
  return src
}
