import { FILES_PATH } from '../../protocol/envelope'
import type { Params } from '../../protocol/contract'
import type { Person, TestServer } from '../support/server'

export function fetchFile(
  server: TestServer,
  who: Person | null,
  id: string,
  init: RequestInit = {},
) {
  const headers = { ...(who && { authorization: `Bearer ${who.token}` }), ...init.headers }
  return fetch(`${server.url}${FILES_PATH}/${id}`, { ...init, headers })
}

export async function upload(
  server: TestServer,
  who: Person,
  body: string | Buffer,
  about: Partial<Params<'file.create'>> = {},
) {
  const size = Buffer.byteLength(body)
  const { file } = await who.request('file.create', {
    name: 'notes.txt',
    type: 'text/plain',
    size,
    ...about,
  })
  const response = await fetchFile(server, who, file.id, { method: 'PUT', body })
  if (!response.ok) throw new Error(await response.text())
  return file.id
}
