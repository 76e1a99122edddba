import { readFile } from 'node:fs/promises'
import { extname, join, sep } from 'node:path'
import { app, protocol } from 'electron'
import { FILES_URL, filesScheme } from '../files/protocol'
import { built } from '../paths'

const SCHEME = 'app'
const devServer = app.isPackaged ? undefined : process.env.ELECTRON_RENDERER_URL

/** Where the renderer comes from: the built files, or Vite under `npm run dev`. */
export const PAGE_URL = new URL(devServer ?? `${SCHEME}://parlor/`).href

const POLICY = [
  "default-src 'none'",
  // WebAssembly, for RNNoise. It allows no eval of JavaScript.
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self'",
  `img-src 'self' blob: ${FILES_URL}`,
  "font-src 'self'",
  `media-src 'self' blob: ${FILES_URL}`,
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ')

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
  '.wav': 'audio/wav',
}

/** Takes a URL or a bare origin. */
export function isOwnPage(url: string): boolean {
  return `${url}/`.startsWith(PAGE_URL)
}

/** Must run before the app is ready. */
export function declareSchemes(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, stream: true, codeCache: true } },
    filesScheme,
  ])
}

export function servePage(): void {
  const root = built('renderer')
  protocol.handle(SCHEME, async ({ url }) => {
    const { pathname } = new URL(url)
    const file = join(root, pathname === '/' ? 'index.html' : pathname)
    const type = TYPES[extname(file)]
    const body = type && file.startsWith(root + sep) && (await readFile(file).catch(() => null))
    if (!body) return new Response(null, { status: 404 })
    return new Response(body, {
      headers: {
        'Content-Type': type,
        'Content-Length': String(body.length),
        'Content-Security-Policy': POLICY,
        'X-Content-Type-Options': 'nosniff',
      },
    })
  })
}
