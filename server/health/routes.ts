import { Hono } from 'hono'
import { setTimeout as delay } from 'node:timers/promises'
import { digest } from '../secrets'
import type { Store } from '../store/store'
import type { Metrics } from './metrics'

const STORE_PATIENCE_MS = 1000
const HEADERS = { 'Cache-Control': 'no-store', 'X-Content-Type-Options': 'nosniff' }

export interface Health {
  closing: boolean
  metrics: Metrics | null
}

/** Anyone may ask, so those who ask together share one turn of the store. */
function probeOf(store: Store): () => Promise<boolean> {
  let answer: Promise<boolean> | null = null
  return () => {
    if (answer) return answer
    const read = store
      .read(({ db }) => db.selectFrom('server').select('name').execute())
      .then(
        () => true,
        () => false,
      )
      .finally(() => (answer = null))
    return (answer = Promise.race([read, delay(STORE_PATIENCE_MS, false, { ref: false })]))
  }
}

/** For a load balancer, a supervisor and Prometheus. */
export function healthRoutes(store: Store, health: Health): Hono {
  const app = new Hono()
  const storeAnswers = probeOf(store)

  app.get('/healthz', (context) => context.text('ok\n', 200, HEADERS))
  app.get('/readyz', async (context) => {
    if (health.closing) return context.text('shutting down\n', 503, HEADERS)
    if (await storeAnswers()) return context.text('ready\n', 200, HEADERS)
    return context.text('the database does not answer\n', 503, HEADERS)
  })

  const { metrics } = health
  if (!metrics) return app
  return app.get('/metrics', async (context, next) => {
    const given = /^Bearer +(\S+)$/i.exec(context.req.header('authorization') ?? '')?.[1] ?? ''
    // The time that it takes to compare digests says nothing about the token.
    if (digest(given) !== digest(metrics.token)) return next()
    return context.body(await metrics.read(), 200, { ...HEADERS, 'Content-Type': metrics.type })
  })
}
