import type { HttpBindings } from '@hono/node-server'
import { Hono } from 'hono'
import type { MethodName, Params, Reply } from '../../../protocol/contract'
import { LINK_ACCEPT_PATH, OIDC_CALLBACK_PATH } from '../../../protocol/ways-in'
import type { Dispatcher } from '../../dispatch/dispatcher'
import type { Services } from '../../services'
import { addressKey } from '../../transport/admission'
import { headFor } from '../../transport/statuses'
import { failurePage, offerPage, PAGE_HEADERS as headers, successPage } from './return-page'

function wayBack(returnUrl: string, linked: boolean): string {
  const url = new URL(returnUrl)
  url.searchParams.set('status', linked ? 'success' : 'failed')
  return url.href
}

function sendTo(Location: string): Response {
  return new Response(null, { status: 303, headers: { ...headers, Location } })
}

async function returned(reply: Reply<'oidc.return'>): Promise<Response> {
  const { server, return_url, offer } = reply
  if (!return_url) return new Response(await successPage(reply), { headers })
  const unlinked = wayBack(return_url, false)
  if (!offer) return sendTo(unlinked)
  return new Response(await offerPage(server, offer, unlinked), { headers })
}

/** The pages to which a provider sends the browser back. */
export function waysInRoutes(
  { log }: Services,
  dispatcher: Dispatcher,
): Hono<{ Bindings: HttpBindings }> {
  async function serve<Name extends MethodName>(
    { incoming }: HttpBindings,
    type: Name,
    payload: Params<Name>,
    show: (reply: Reply<Name>) => Promise<Response> | Response,
  ): Promise<Response> {
    const address = addressKey(incoming.socket.remoteAddress)
    const caller = { address, identity: null, socket: null }
    const answer = await dispatcher.dispatch(caller, { content: { type, payload } })
    if (answer.type === 'ok') return show(answer.payload as Reply<Name>)
    const failure = answer.payload
    if (failure.code === 'provider_failed') log.warn(failure.message)
    return new Response(await failurePage(failure.message), {
      headers,
      status: headFor(failure).status,
    })
  }

  return new Hono<{ Bindings: HttpBindings }>()
    .get(OIDC_CALLBACK_PATH, ({ req, env }) =>
      serve(env, 'oidc.return', { query: new URL(req.url).search }, returned),
    )
    .get(LINK_ACCEPT_PATH, ({ req, env }) =>
      serve(env, 'identity.accept', { ticket: req.query('ticket') ?? '' }, (reply) =>
        sendTo(wayBack(reply.return_url, reply.linked)),
      ),
    )
}
