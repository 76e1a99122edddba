import { generateKeyPairSync } from 'node:crypto'
import { once } from 'node:events'
import { createServer } from 'node:http'
import { text } from 'node:stream/consumers'
import Provider from 'oidc-provider'

const FORM = `<!doctype html><title>Acme</title>
<form method="post"><label>Login <input name="login"></label><button>Sign in</button></form>`

/** A real OpenID Connect provider on loopback, which signs in whoever gives a login. */
export async function startProvider(callbackUrl) {
  const http = createServer().listen(0, '127.0.0.1')
  await once(http, 'listening')
  const issuer = `http://127.0.0.1:${http.address().port}`
  const client = { client_id: 'parlor', client_secret: 'a secret of the client' }
  /** By login. */
  const claims = {}
  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 })
  const provider = new Provider(issuer, {
    clients: [{ ...client, redirect_uris: [callbackUrl] }],
    jwks: { keys: [privateKey.export({ format: 'jwk' })] },
    cookies: { keys: ['test'] },
    pkce: { required: () => true },
    features: { devInteractions: { enabled: false } },
    claims: { openid: ['sub'], profile: ['name', 'preferred_username', 'groups', 'email'] },
    ttl: { Interaction: 600, Session: 600, Grant: 600, AccessToken: 600, IdToken: 600 },
    findAccount: (_context, sub) => ({
      accountId: sub,
      claims: () => ({ sub, name: sub, ...claims[sub] }),
    }),
  })
  const serve = provider.callback()
  http.on('request', async (request, response) => {
    if (!request.url.startsWith('/interaction/')) return serve(request, response)
    if (request.method === 'GET') return response.setHeader('content-type', 'text/html').end(FORM)
    const accountId = new URLSearchParams(await text(request)).get('login')
    const grant = new provider.Grant({ accountId, clientId: client.client_id })
    grant.addOIDCScope('openid profile')
    const result = accountId
      ? { login: { accountId }, consent: { grantId: await grant.save() } }
      : { error: 'access_denied' }
    await provider.interactionFinished(request, response, result)
  })
  return {
    claims,
    terms: {
      kind: 'oidc',
      name: 'Acme',
      issuer,
      client_id: client.client_id,
      secret: client.client_secret,
    },
    close: () => {
      http.close()
      http.closeAllConnections()
    },
  }
}

/** Does what a person does in a new browser. An empty login declines. */
export async function browse(start, login) {
  const cookies = new Map()
  let url = start
  let init = {}
  for (;;) {
    const headers = { cookie: [...cookies.values()].join('; ') }
    const response = await fetch(url, { ...init, headers, redirect: 'manual' })
    for (const cookie of response.headers.getSetCookie())
      cookies.set(cookie.split('=')[0], cookie.split(';')[0])
    const page = await response.text()
    const location = response.headers.get('location')
    init = page === FORM ? { method: 'POST', body: new URLSearchParams({ login }) } : {}
    if (location) url = new URL(location, url).href
    else if (page !== FORM)
      return { url, page, response, return_code: /<code>(.*?)</.exec(page)?.[1] }
  }
}
