import { ParlorError } from '../../../protocol/errors'
import type { Kit } from '../kit'
import type { WebReply, WebRequest } from '../web'
import { fileInForm } from './form'
import { authenticate } from './sign-in'

/** The file behind an address that this server gave out. Whose it is, the dispatcher checks. */
export function fileIdIn(url: string): string | undefined {
  return /^https?:\/\/[^/]+\/api\/v1\/linked\/(\w+)\./.exec(url)?.[1]
}

/** `POST /storage/upload/`, with or without the world's id between the two. */
export async function serveUpload(kit: Kit, request: WebRequest): Promise<WebReply | null> {
  const { method, path, headers, bearer: token, session } = request
  if (method !== 'POST' || path[0] !== 'storage' || path.at(-1) !== 'upload') return null
  const client_id = /^Client +(\S+)$/i.exec(headers.authorization ?? '')?.[1]
  try {
    await authenticate(kit, session, { token, client_id }, true)
  } catch (error) {
    if (!(error instanceof ParlorError) || !error.code.startsWith('auth.')) throw error
    return { status: 403, json: { error: error.code, message: error.message } }
  }
  const form = await request.body(kit.limits.gateway_form_bytes)
  const { bytes, ...file } = fileInForm(headers['content-type'] ?? '', form)
  const stored = await session.files.upload(file, bytes)
  return { status: 201, json: { url: session.files.linkTo(stored) } }
}
