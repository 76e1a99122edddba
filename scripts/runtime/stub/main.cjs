// The fallback runtime has no default app, so this gives `electron FOLDER` its usual meaning.
const { readFileSync } = require('node:fs')
const { join, resolve } = require('node:path')
const { app } = require('electron')

// Playwright reaches Electron's API through this function, which Node 18 lacks.
process.getBuiltinModule ??= require

/** @param {string} folder */
function loadApp(folder) {
  const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
  const internal = /** @type {typeof app & Record<'setVersion' | 'setAppPath', Function>} */ (app)
  internal.setName(manifest.productName ?? manifest.name)
  internal.setVersion(manifest.version ?? '0.0.0')
  internal.setAppPath(folder)
  Object.defineProperty(process, 'defaultApp', { value: true, enumerable: true })
  require(join(folder, manifest.main ?? 'index.js'))
}

try {
  const folder = process.argv.slice(1).find((argument) => !argument.startsWith('-'))
  if (folder === undefined) throw new Error('Usage: electron APP_FOLDER [ARGUMENTS]')
  loadApp(resolve(folder))
} catch (error) {
  // Left uncaught, it would wait in a dialog that a test cannot see.
  console.error(error)
  app.exit(1)
}
