import { send } from '../bridge/commands'

const SLICE_BYTES = 1024 * 1024

/** Hands a file over a slice at a time, so that its size costs the page no memory. */
export async function stage(
  account_id: string,
  content: Blob,
  { signal, advanced }: { signal?: AbortSignal; advanced?: (part: number) => void } = {},
): Promise<string> {
  const upload_id = crypto.randomUUID()
  try {
    let at = 0
    do {
      const chunk = new Uint8Array(await content.slice(at, at + SLICE_BYTES).arrayBuffer())
      await send('upload.append', { account_id, upload_id, chunk })
      signal?.throwIfAborted()
      at += SLICE_BYTES
      advanced?.(Math.min(1, at / content.size))
    } while (at < content.size)
    return upload_id
  } catch (error) {
    unstage(account_id, upload_id)
    throw error
  }
}

/** What cannot be removed now is swept up at the next start. */
export function unstage(account_id: string, upload_id: string): void {
  send('upload.discard', { account_id, upload_id }).catch(() => undefined)
}
