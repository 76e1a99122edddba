import { ESLint } from 'eslint'
import ts from 'typescript-eslint'
import { expect, it } from 'vitest'

// These files exist only as text, so the compiler has no types for them.
const eslint = new ESLint({ overrideConfig: ts.configs.disableTypeChecked as never })

async function rulesBroken(filePath: string, code: string) {
  const text = filePath.endsWith('.vue') ? `<script setup lang="ts">\n${code}\n</script>` : code
  const [result] = await eslint.lintText(text, { filePath })
  const rules = result!.messages.map(({ ruleId, message }) => ruleId ?? message)
  return [...new Set(rules)].filter((rule) => !rule.includes('no-unused'))
}

it.each([
  ['protocol/a.ts', `import '../client/state'`],
  ['protocol/a.ts', `import type { A } from '../server/a'`],
  ['protocol/a.ts', `import 'node:fs'`],
  ['client/a.ts', `import '../server/a'`],
  ['client/deep/er/a.ts', `export * from '../../../main/a'`],
  ['client/a.ts', `import 'electron'`],
  ['client/a.ts', `import 'vue'`],
  ['client/a.ts', `import 'ws'`],
  ['client/a.ts', `import 'fs'`],
  ['client/a.ts', `await import('node:crypto')`],
  ['server/features/a.ts', `import '../../client/state'`],
  ['server/a.ts', `import 'electron'`],
  ['sdk/a.ts', `import '../main/a'`],
  ['node/a.ts', `import 'electron'`],
  ['main/a.ts', `import '../server/utility'`],
  ['main/a.ts', `import '../renderer/a'`],
  ['preload/a.ts', `import '../server/a'`],
  ['preload/a.ts', `import 'node:fs'`],
  ['renderer/a.ts', `import { limits } from '../protocol/limits'`],
  ['renderer/a.ts', `export { reduce } from '../client/state'`],
  ['renderer/chat/ChatView.vue', `import { reduce } from '../../client/state'`],
  ['renderer/a.ts', `import type { A } from '../main/a'`],
  ['renderer/a.ts', `import 'electron'`],
  ['renderer/a.ts', `import '../web/a'`],
  ['web/a.ts', `import '../main/a'`],
  ['web/a.ts', `import 'node:fs'`],
  ['server/a.ts', `import '../web/a'`],
  ['renderer/voice/a.ts', `import 'node:path'`],
])('refuses the import in %s: %s', async (file, code) => {
  expect(await rulesBroken(file, code)).toEqual(['parlor/import-direction'])
})

it.each([
  ['client/a.ts', `document.title`],
  ['client/a.ts', `new WebSocket('')`],
  ['client/a.ts', `Buffer.from('')`],
  ['protocol/a.ts', `process.env`],
  ['renderer/a.ts', `fetch('')`],
  ['renderer/a.ts', `window.fetch('')`],
  ['renderer/voice/a.ts', `new WebSocket('')`],
  ['renderer/chat/ChatView.vue', `new RTCPeerConnection()`],
  ['renderer/a.ts', `navigator.mediaDevices.getUserMedia({})`],
  ['renderer/a.ts', `import 'simple-peer'`],
  ['main/tray.ts', `import { ipcMain } from 'electron'`],
  ['main/tray.ts', `import electron from 'electron'; electron.ipcMain.on()`],
  ['main/ipc.ts', `import { ipcRenderer } from 'electron'`],
  ['preload/index.ts', `import { ipcMain } from 'electron'`],
])('refuses the name in %s: %s', async (file, code) => {
  expect(await rulesBroken(file, code)).toEqual([expect.stringMatching(/^no-restricted-/)])
})

it.each([
  ['protocol/a.ts', `import './server'; import 'zod'`],
  ['client/a.ts', `import '../protocol/server'; setTimeout(() => crypto.randomUUID())`],
  ['client/a.ts', `structuredClone(new TextEncoder().encode(new URL('').href))`],
  ['server/cli/a.ts', `import '../../package.json'; import '../../protocol/a'; import 'ws'`],
  ['main/ipc.ts', `import { ipcMain } from 'electron'; import '../client/a'; import 'node:fs'`],
  ['web/a.ts', `import '../client/a'; import '../renderer/main'; new WebSocket('')`],
  ['preload/index.ts', `import { ipcRenderer } from 'electron'`],
  ['renderer/a.ts', `import type { A } from '../client/a'; import '../assets/icon.svg'`],
  ['renderer/a.ts', `import './server/a'; import './main'`],
  ['renderer/voice/a.ts', `import 'simple-peer'; navigator.mediaDevices.getUserMedia({})`],
])('allows in %s: %s', async (file, code) => {
  expect(await rulesBroken(file, code)).toEqual([])
})

it('refuses raw HTML in a template', async () => {
  const code = '<template><p v-html="text" /></template>'
  const [result] = await eslint.lintText(code, { filePath: 'renderer/RawText.vue' })
  expect(result!.messages.map(({ ruleId }) => ruleId)).toEqual(['vue/no-v-html'])
})
