<script setup lang="ts">
import { computedAsync, refAutoReset } from '@vueuse/core'
import { Check, Copy } from 'lucide-vue-next'
import { h, type VNode } from 'vue'
import { send } from '../bridge/commands'
import { attempt } from '../ui/toasts'
import UiIconButton from '../ui/UiIconButton.vue'
import { markCode } from './marks'
import { t } from './words'

/** Some grammars take quadratic time, so a longer block or line stays plain. */
const LONGEST_BLOCK = 8000
const LONGEST_LINE = 500
const COPIED_MS = 2000

const { language, text, terms } = defineProps<{ language: string; text: string; terms: string[] }>()

const tokens = computedAsync(async () => {
  if (!language || text.length > LONGEST_BLOCK) return null
  if (text.split('\n').some((line) => line.length > LONGEST_LINE)) return null
  return (await import('./highlighter')).highlight(language, text)
}, null)

function Code(): VNode {
  const coloured = tokens.value?.map(({ text: piece, scope }) =>
    h('span', { 'data-scope': scope }, markCode(piece, terms)),
  )
  return h('code', coloured ?? markCode(text, terms))
}

const copied = refAutoReset(false, COPIED_MS)

function copy(): void {
  attempt(send('app.copy', { text }).then(() => (copied.value = true)))
}
</script>

<template>
  <div class="code-block" dir="ltr">
    <pre tabindex="0"><Code /></pre>
    <UiIconButton
      class="copy"
      :icon="copied ? Check : Copy"
      :label="t(copied ? 'copied' : 'copy_code')"
      @click.stop="copy"
    />
  </div>
</template>

<style scoped>
.code-block {
  --code-keyword: #9a2f6b;
  --code-string: #2c671f;
  --code-number: #92470a;
  --code-name: #1f569e;
  display: flex;
  align-items: flex-start;
  min-inline-size: min(320px, 100%);
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: var(--sidebar);
  color: var(--text);
}
@media (prefers-color-scheme: dark) {
  .code-block {
    --code-keyword: #f0a0cb;
    --code-string: #a5d68f;
    --code-number: #f3bf74;
    --code-name: #92c1f7;
  }
}
pre {
  flex: 1;
  overflow: auto;
  min-inline-size: 0;
  max-block-size: 420px;
  padding: 8px 12px;
  border-radius: var(--radius);
  outline-offset: -2px;
  font: var(--text-sm) / 20px var(--font-code);
  tab-size: 4;
}
pre :deep(code) {
  font: inherit;
}
.copy {
  margin: 2px;
}
@media (pointer: coarse) {
  pre {
    padding-block: 14px;
  }
}

/* Colour alone, so that nothing moves when the highlighter arrives. */
:deep(:is([data-scope='keyword'], [data-scope='name'], [data-scope^='selector'])) {
  color: var(--code-keyword);
}
:deep(:is([data-scope='string'], [data-scope='regexp'], [data-scope='addition'])) {
  color: var(--code-string);
}
:deep(:is([data-scope='number'], [data-scope='literal'], [data-scope='symbol'])),
:deep(:is([data-scope='built_in'], [data-scope='type'], [data-scope$='variable'])) {
  color: var(--code-number);
}
:deep(:is([data-scope='title'], [data-scope='section'], [data-scope^='attr'])) {
  color: var(--code-name);
}
:deep(:is([data-scope='comment'], [data-scope='meta'], [data-scope='quote'])) {
  color: var(--muted);
}
:deep([data-scope='deletion']) {
  color: var(--danger);
}
</style>
