import { dependencies } from '../../package.json'

/**
 * What the Node bundles leave to `require`: the native packages, and the two accelerators that
 * ws tries to load and does without.
 */
export const externals: string[] = [...Object.keys(dependencies), 'bufferutil', 'utf-8-validate']
