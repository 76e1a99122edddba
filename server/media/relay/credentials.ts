import { createHmac } from 'node:crypto'
import { readFile, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import type { Log } from '../../log'
import { newSecret } from '../../secrets'
import { RELAY_SECRET_FILE } from '../../store/layout'

export interface Grant {
  expiresAt: number
  userId: string
  /** The WebSocket that the credential was handed to. */
  socketId: string
}

/** Kept, so that a call's credentials outlive a restart. Losing it costs no more than those. */
export async function keptSecret(folder: string, log: Log): Promise<string> {
  const file = join(folder, RELAY_SECRET_FILE)
  const kept = await readFile(file, 'utf8').catch(() => '')
  if (/^[\da-f]{64}$/.test(kept)) return kept
  const secret = newSecret(32)
  await writeFile(file, secret, { mode: 0o600 }).catch((error: unknown) =>
    log.warn({ err: error }, 'Could not save the relay’s secret'),
  )
  return secret
}

/** Starts with the expiry in seconds, which is the form that coturn's `use-auth-secret` reads. */
export function usernameFor({ expiresAt, userId, socketId }: Grant): string {
  return `${Math.floor(expiresAt / 1000)}:${userId}:${socketId}`
}

export function grantIn(username: string): Grant | null {
  const [, seconds, userId, socketId] = /^(\d{1,12}):([\w-]+):([\w-]+)$/.exec(username) ?? []
  return userId && socketId ? { expiresAt: Number(seconds) * 1000, userId, socketId } : null
}

export function passwordFor(secret: string, username: string): string {
  return createHmac('sha1', secret).update(username).digest('base64')
}
