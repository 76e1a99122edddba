import type { Params } from '../../protocol/contract'
import { confirm } from './community'
import type { Person, TestServer } from './server'

/** A socket that is signed in with a token, and follows events. */
export async function connectWith(server: TestServer, token: string) {
  const socket = await server.connect()
  const { user } = await socket.request('auth.resume', { token })
  const snapshot = await socket.request('sync.start')
  return Object.assign(socket, { id: user.id, token, snapshot })
}

export async function withToken(
  server: TestServer,
  by: Person,
  terms: Partial<Params<'token.create'>> = {},
) {
  const params = { name: 'Test', ...terms }
  const first = await by.ask('token.create', params)
  if (first.type !== 'ok') await confirm(by)
  const made = first.type === 'ok' ? first.payload : await by.request('token.create', params)
  return Object.assign(await connectWith(server, made.secret), { token_id: made.token.id })
}

export async function startBot(server: TestServer, maker: Person, username: string, terms = {}) {
  const { bot } = await maker.request('bot.create', { username })
  return withToken(server, maker, { bot_id: bot.user.id, ...terms })
}
