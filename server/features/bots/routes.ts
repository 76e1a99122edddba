import type { HttpBindings } from '@hono/node-server'
import { Hono } from 'hono'
import type { IncomingMessage } from 'node:http'
import { WEBHOOKS_PATH } from '../../../protocol/bots'
import { ParlorError, type Failure } from '../../../protocol/errors'
import type { Dispatcher } from '../../dispatch/dispatcher'
import { newId } from '../../secrets'
import type { Services } from '../../services'
import { admit, type Exposure } from '../../transport/admission'
import { readBody } from '../../transport/body'
import { headFor } from '../../transport/statuses'
import { readPost, toMarkdown } from './slack'
import { findWebhook } from './webhooks'

/** Slack's own status and word, which senders look for. */
const REFUSALS: Record<string, [status: number, word: string]> = {
  unauthenticated: [404, 'no_service'],
  not_found: [404, 'channel_not_found'],
  forbidden: [403, 'action_prohibited'],
  banned: [403, 'action_prohibited'],
  silenced: [403, 'action_prohibited'],
  encryption_required: [403, 'action_prohibited'],
  invalid_request: [400, 'invalid_payload'],
  malformed: [400, 'invalid_payload'],
  limit_exceeded: [400, 'msg_too_long'],
  rate_limited: [429, 'rate_limited'],
}

function answer(status: number, word: string, failure: Failure | null = null): Response {
  const headers = { ...headFor(failure).headers, 'Content-Type': 'text/plain; charset=utf-8' }
  return new Response(word, { status, headers })
}

function refuse(failure: Failure): Response {
  if (failure.limit === 'mentions_per_message') return answer(400, 'too_many_mentions')
  const [status, word] = REFUSALS[failure.code] ?? [headFor(failure).status, 'rollup_error']
  // The word alone would leave someone who writes a script guessing.
  if (word === 'invalid_payload') return answer(status, `${word}\n${failure.message}`)
  return answer(status, word, status === 429 ? failure : null)
}

/** The URL is the secret, so nothing here may log it or repeat it. */
export function webhookRoutes(
  { store, allowances, limits }: Services,
  dispatcher: Dispatcher,
  exposure: Exposure,
): Hono<{ Bindings: HttpBindings }> {
  async function post(request: IncomingMessage, secret: string): Promise<Response> {
    const address = admit(request, exposure)
    await allowances.spend('requests_per_second', address)
    const webhook = await store.read(({ db }) => findWebhook(db, secret))
    if (!webhook) return answer(404, 'no_service')
    const { identity, channelId } = webhook
    await allowances.spend('webhook_posts_per_minute', identity.userId)

    const body = await readBody(request, limits.webhook_bytes)
    if (!body) return answer(413, 'payload_too_large')
    const text = toMarkdown(readPost(body))
    if (text === '') return answer(400, 'no_text')
    const payload = { channel_id: channelId, client_id: newId(), text }
    const sent = await dispatcher.dispatch(
      { address, identity, socket: null },
      { content: { type: 'message.send', payload } },
    )
    return sent.type === 'ok' ? answer(200, 'ok') : refuse(sent.payload)
  }

  return new Hono<{ Bindings: HttpBindings }>().on(
    'POST',
    [`${WEBHOOKS_PATH}/:secret`, `${WEBHOOKS_PATH}/:secret/`],
    ({ req, env }) =>
      post(env.incoming, req.param('secret') ?? '').catch((error: unknown) => {
        if (error instanceof ParlorError) return refuse(error.failure)
        throw error
      }),
  )
}
