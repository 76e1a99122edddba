import { BROWSER_FILES_PATH } from '../../protocol/web'
import { site } from '../site'

const PATIENCE_MS = 4000

export const FILES_URL = site.url + BROWSER_FILES_PATH

const asking = new Map<string, Promise<void>>()

/** Never rejects: without a pass, files fail to load and say so, and all else works. */
async function ask(accountId: string, request: RequestInit): Promise<void> {
  const signal = AbortSignal.timeout(PATIENCE_MS)
  await fetch(`${FILES_URL}/${accountId}/pass`, { ...request, signal }).catch(() => undefined)
}

/** Trades each account's token for the cookie with which the page's elements read its files. */
export async function renewPasses(tokens: ReadonlyMap<string, string>): Promise<void> {
  for (const [accountId, token] of tokens) {
    if (asking.has(token)) continue
    const asked = ask(accountId, { method: 'POST', headers: { authorization: `Bearer ${token}` } })
    asking.set(
      token,
      asked.finally(() => asking.delete(token)),
    )
  }
  await Promise.all(asking.values())
}

export function returnPass(accountId: string): void {
  void ask(accountId, { method: 'DELETE' })
}
