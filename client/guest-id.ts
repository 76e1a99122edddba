import type { ServerAddress } from '../protocol/links'

/**
 * The secret by which one server knows this installation as a guest, or in its audiences, where the
 * server tells the rooms apart. A server's id is its own claim, so its pin or its address goes in
 * too: no server can learn the secret that another one is given.
 */
export async function guestId(
  secret: string,
  { id, pin, url }: ServerAddress & { id: string },
  audience: boolean,
): Promise<string> {
  const encoder = new TextEncoder()
  const hmac = { name: 'HMAC', hash: 'SHA-256' }
  const key = await crypto.subtle.importKey('raw', encoder.encode(secret), hmac, false, ['sign'])
  const place = encoder.encode(JSON.stringify([id, pin ?? url, audience]))
  const bytes = new Uint8Array(await crypto.subtle.sign(hmac, key, place))
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('')
}
