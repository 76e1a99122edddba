import { Hono } from 'hono'
import { REFERENCE_PATH, SCHEMA_PATH } from '../../protocol/envelope'
import type { Description } from '../../protocol/reference/description'
import { toMarkdown } from '../../protocol/reference/markdown'

/** The same for everyone, so it is made once, when it is first asked for. */
function page(type: string, render: (api: Description) => string): () => Promise<Response> {
  const headers = {
    'Content-Type': `${type}; charset=utf-8`,
    'Cache-Control': 'no-cache',
    'X-Content-Type-Options': 'nosniff',
  }
  let bytes: Promise<Buffer> | undefined
  return async () => {
    bytes ??= import('../../protocol/reference/schema.json').then((api) =>
      Buffer.from(render(api.default as unknown as Description)),
    )
    return new Response(await bytes, { headers })
  }
}

export function referenceRoutes(): Hono {
  return new Hono()
    .get(SCHEMA_PATH, page('application/schema+json', JSON.stringify))
    .get(REFERENCE_PATH, page('text/markdown', toMarkdown))
}
