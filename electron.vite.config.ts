import { resolve } from 'node:path'
import vue from '@vitejs/plugin-vue'
import { defineConfig, type MainViteConfig } from 'electron-vite'
import { externals } from './scripts/build/externals'

// The targets are those of the fallback runtime, the oldest Electron that the app runs on.
const nodeTarget = 'node18'
const browserTarget = 'chrome114'

function commonJs(entry: string, codeSplitting: boolean): MainViteConfig {
  return {
    build: {
      target: nodeTarget,
      externalizeDeps: false,
      rolldownOptions: {
        input: resolve(entry),
        external: externals,
        output: {
          format: 'cjs',
          entryFileNames: 'index.cjs',
          chunkFileNames: '[name].cjs',
          codeSplitting,
          // Node's `import()` cannot see into an asar archive on every Electron, and `require` can.
          dynamicImportInCjs: false,
        },
      },
    },
  }
}

export default defineConfig({
  // Split, so that electron-updater is not even read until there is an update to download.
  main: commonJs('main/index.ts', true),
  preload: commonJs('preload/index.ts', false),
  renderer: {
    root: resolve('renderer'),
    plugins: [vue()],
    // The parts of vue-i18n that the page does not use.
    define: { __VUE_I18N_LEGACY_API__: false, __INTLIFY_PROD_DEVTOOLS__: false },
    resolve: {
      // The package's main entry needs Node's streams and Buffer; this build carries its own.
      alias: [{ find: /^simple-peer$/, replacement: 'simple-peer/simplepeer.min.js' }],
    },
    build: {
      target: browserTarget,
      cssTarget: browserTarget,
      minify: true,
      // The content security policy refuses data: URLs.
      assetsInlineLimit: 0,
      chunkSizeWarningLimit: 1500,
      rolldownOptions: { input: resolve('renderer/index.html') },
    },
  },
})
