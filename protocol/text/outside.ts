export const TOKEN_ALGORITHMS = [
  'HS256',
  'HS384',
  'HS512',
  'RS256',
  'RS384',
  'RS512',
  'PS256',
  'ES256',
  'ES384',
  'EdDSA',
] as const

export function takesSecret(algorithm: string): boolean {
  return algorithm.startsWith('HS')
}

/** On this, the page at the callback URL tells the web client's tabs the return code. */
export const RETURN_CHANNEL = 'parlor-return-code'

/** Hands the return code to the desktop app. */
export function returnLink(code: string): string {
  return `parlor://signed-in/${code}`
}

export function returnCodeIn(link: string): string | undefined {
  return /^parlor:\/\/signed-in\/([\w-]{1,40})\/?$/i.exec(link.trim())?.[1]
}
