import { webcrypto } from 'node:crypto'

// What the fallback runtime's Node 18 lacks. Playwright drives the main process through the second.
globalThis.crypto ??= webcrypto
if (!('getBuiltinModule' in process)) Object.assign(process, { getBuiltinModule: require })
