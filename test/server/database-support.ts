import { expect } from 'vitest'
import type { RawSocket, TestServer } from '../support/server'

export const COUNTING = 'with recursive n(i) as (select 1 union all select i + 1 from n)'
export const ENDLESS = `${COUNTING} select count(*) from n`

export async function rows(who: RawSocket, sql: string, args: unknown[] = []) {
  return (await who.request('db.query', { sql, args })).rows
}

/** The limit that a refusal names, or else its code. */
export async function refusedFor(who: RawSocket, sql: string, method = 'db.query') {
  const { limit, code } = await who.refusal(method, { sql })
  return limit ?? code
}

export function untilWorking(server: TestServer, jobs: number) {
  return expect.poll(() => server.running.services.databases.pool.working).toBe(jobs)
}
