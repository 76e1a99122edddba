import { MANIFEST_BYTES, Refusal } from './manifest'
import { t } from './words'

const WAIT_MS = 30_000

export type Fetch = (url: string, options: RequestInit) => Promise<Response>

async function readBounded({ body }: Response): Promise<string> {
  const reader = (body as ReadableStream<Uint8Array> | null)?.getReader()
  const chunks: Uint8Array[] = []
  let size = 0
  for (let read = await reader?.read(); read?.value; read = await reader?.read()) {
    size += read.value.length
    if (size > MANIFEST_BYTES) {
      throw new Refusal(t('manifest_too_large', { size: MANIFEST_BYTES / 1024 }))
    }
    chunks.push(read.value)
  }
  return Buffer.concat(chunks).toString('utf8')
}

export async function fetchManifest(fetch: Fetch, url: string, waitMs = WAIT_MS): Promise<string> {
  const request = new AbortController()
  let timer: NodeJS.Timeout | undefined
  const late = new Promise<never>((_resolve, reject) => {
    timer = setTimeout(() => reject(new Error(t('too_slow'))), waitMs)
  })
  const read = async (): Promise<string> => {
    const response = await fetch(url, { credentials: 'omit', signal: request.signal }).catch(
      (cause: unknown) => {
        throw new Error(t('unreachable'), { cause })
      },
    )
    if (!response.ok) throw new Error(t('feed_error', { status: response.status }))
    return readBounded(response)
  }
  try {
    return await Promise.race([read(), late])
  } finally {
    clearTimeout(timer)
    request.abort()
  }
}
