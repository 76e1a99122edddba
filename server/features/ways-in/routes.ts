import type { HttpBindings } from '@hono/node-server'
import { Hono } from 'hono'
import type { Reply } from '../../../protocol/contract'
import { OIDC_CALLBACK_PATH } from '../../../protocol/ways-in'
import type { Dispatcher } from '../../dispatch/dispatcher'
import type { Services } from '../../services'
import { addressKey } from '../../transport/admission'
import { headFor } from '../../transport/statuses'
import { failurePage, PAGE_HEADERS, successPage } from './return-page'

/** The page to which a provider sends the browser back. */
export function waysInRoutes(
  { log }: Services,
  dispatcher: Dispatcher,
): Hono<{ Bindings: HttpBindings }> {
  return new Hono<{ Bindings: HttpBindings }>().get(OIDC_CALLBACK_PATH, async ({ req, env }) => {
    const address = addressKey(env.incoming.socket.remoteAddress)
    const answer = await dispatcher.dispatch(
      { address, identity: null, socket: null },
      { content: { type: 'oidc.return', payload: { query: new URL(req.url).search } } },
    )
    const headers = PAGE_HEADERS
    if (answer.type === 'ok') {
      return new Response(await successPage(answer.payload as Reply<'oidc.return'>), { headers })
    }
    const failure = answer.payload
    if (failure.code === 'provider_failed') log.warn(failure.message)
    return new Response(await failurePage(failure.message), {
      headers,
      status: headFor(failure).status,
    })
  })
}
