import type { Plugin } from 'vite'

const ABSENT = '\0unused-suite'
const OPTIONAL =
  /^@(hpke\/(chacha20poly1305|dhkem-x448|hybridkem-x-wing|ml-kem)$|noble\/(post-quantum\/|ciphers\/chacha|curves\/ed))/

/**
 * ts-mls imports a package for each cipher suite when that is asked for. Parlor asks for P-256 with
 * AES-GCM only, so the others' packages are left out, whether or not they are installed.
 */
export function withoutUnusedSuites(): Plugin {
  return {
    name: 'without-unused-suites',
    enforce: 'pre',
    resolveId: {
      filter: { id: OPTIONAL },
      handler: (_id, importer = '') => (/[\\/]ts-mls[\\/]/.test(importer) ? ABSENT : null),
    },
    load: {
      filter: { id: /unused-suite$/ },
      handler: () => `throw new Error('Parlor is built without that cipher suite.')`,
    },
  }
}
