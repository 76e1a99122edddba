import { createHash } from 'node:crypto'
import { html, raw } from 'hono/html'
import type { Reply } from '../../../protocol/contract'
import { RETURN_CHANNEL, returnLink } from '../../../protocol/text/outside'
import { LINK_ACCEPT_PATH, type LinkOffer } from '../../../protocol/ways-in'

type Markup = ReturnType<typeof html>

const STYLE = `
:root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif }
main { max-width: 26em; margin: 14vh auto; padding: 0 24px; overflow-wrap: anywhere }
h1 { font-size: 1.5em; line-height: 1.2 }
a { display: inline-block; padding: 10px 18px; border-radius: 8px; background: #1f6f64; color: #fff;
  font-weight: 600; text-decoration: none }
code { font-size: 1.6em; letter-spacing: 0.08em; user-select: all }
a.quiet { padding-inline: 0; background: none; color: inherit; text-decoration: underline }
details { margin-top: 32px }
summary { cursor: pointer }
`

const SCRIPT = `
new BroadcastChannel('${RETURN_CHANNEL}').postMessage(document.querySelector('code').textContent)
`

const hashOf = (text: string): string =>
  `'sha256-${createHash('sha256').update(text).digest('base64')}'`

export const PAGE_HEADERS = {
  'Content-Type': 'text/html; charset=utf-8',
  'Content-Security-Policy': `default-src 'none'; style-src ${hashOf(STYLE)}; script-src ${hashOf(SCRIPT)}; base-uri 'none'; form-action 'none'; frame-ancestors 'none'`,
  'Cache-Control': 'no-store',
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
}

async function page(title: string, body: Markup): Promise<string> {
  const whole = await html`<!doctype html>
    <html lang="en">
      <meta name="viewport" content="width=device-width, initial-scale=1" />
      <title>${title}</title>
      ${raw(`<style>${STYLE}</style>`)}
      <main>
        <h1>${title}</h1>
        ${body}
      </main>
    </html>`
  return whole.toString()
}

export function successPage({
  return_code,
  in_browser,
  server,
}: Reply<'oidc.return'>): Promise<string> {
  const wayBack = in_browser
    ? html`<p>You can close this tab, and go back to the one with ${server}.</p>`
    : html`<p>Go back to the app to finish with ${server}.</p>
        <p><a href="${returnLink(return_code)}">Open Parlor</a></p>`
  return page(
    'Back to Parlor',
    html`${wayBack}
      <details>
        <summary>Parlor is still waiting?</summary>
        <p>Enter this code there:</p>
        <p><code>${return_code}</code></p>
        <p>
          <strong>Give it to nobody.</strong> If someone sent you here, close this page: the code
          would let them into your account.
        </p>
      </details>
      ${in_browser ? raw(`<script>${SCRIPT}</script>`) : ''}`,
  )
}

export function offerPage(server: string, offer: LinkOffer, wayBack: string): Promise<string> {
  const { ticket, username, provider, outside_name } = offer
  return page(
    'Link these accounts?',
    html`<p>
        Your ${provider} account, <bdi>${outside_name}</bdi>, will be linked to
        <strong><bdi>${username}</bdi></strong> on ${server}.
      </p>
      <p>
        <strong>Go on only if that is you.</strong> If someone sent you here, close this page: they
        would get the rights that your ${provider} account gives.
      </p>
      <p><a href="${LINK_ACCEPT_PATH}?ticket=${ticket}" rel="nofollow">Link the accounts</a></p>
      <p><a class="quiet" href="${wayBack}">Cancel</a></p>`,
  )
}

export function failurePage(message: string): Promise<string> {
  return page(
    'That did not work',
    html`<p>${message}</p>
      <p>You can close this tab.</p>`,
  )
}
