import { dirname, resolve } from 'node:path'
import vue from '@vitejs/plugin-vue'
import type { UserConfig } from 'vite'

/** That of the fallback runtime, the oldest Electron that the app runs on. */
const target = 'chrome114'

/** How the renderer is built, for the desktop's window and for a browser alike. */
export function pageConfig(entry: string): UserConfig {
  return {
    root: resolve(dirname(entry)),
    plugins: [vue()],
    // The parts of vue-i18n that the page does not use.
    define: { __VUE_I18N_LEGACY_API__: false, __INTLIFY_PROD_DEVTOOLS__: false },
    resolve: {
      // The package's main entry needs Node's streams and Buffer; this build carries its own.
      alias: [{ find: /^simple-peer$/, replacement: 'simple-peer/simplepeer.min.js' }],
    },
    build: {
      target,
      cssTarget: target,
      minify: true,
      // The content security policy refuses data: URLs.
      assetsInlineLimit: 0,
      chunkSizeWarningLimit: 1500,
      rolldownOptions: { input: resolve(entry) },
    },
  }
}
