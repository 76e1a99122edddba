<script setup lang="ts">
import { computed, type VNodeArrayChildren } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { parseMarkup, toPlainText, type Markup } from '../../protocol/text/markup'
import { isJumbo } from './jumbo'
import { channelIds, userIds } from './names'
import { renderMarkup } from './render'

const {
  account,
  channel = undefined,
  text,
  terms = [],
  unheard,
} = defineProps<{
  account: AccountView
  channel?: Channel
  text: string
  /** Folded words to mark. */
  terms?: string[]
  /** An `@everyone` in it called nobody, as its author was not allowed to. */
  unheard?: boolean
}>()

// Apart, so that other changes to the account do not have every message parsed again.
const users = computed(() => userIds(account))
const channels = computed(() => channelIds(account))

const blocks = computed((): Markup[] => {
  const parsed = parseMarkup(text, {
    user: (key) => users.value.get(key),
    channel: (key) => channels.value.get(key),
  })
  // A lone `+`, `#` or `42.` is Markdown for something empty, but was meant to be read.
  const blank = toPlainText(parsed) === ''
  return blank ? [{ type: 'paragraph', children: [{ type: 'text', text: text.trim() }] }] : parsed
})
const jumbo = computed(() => isJumbo(text))

function Blocks(): VNodeArrayChildren {
  return renderMarkup(blocks.value, { account, channel, terms, unheard })
}
</script>

<template>
  <div class="markup" :class="{ jumbo }" data-text><Blocks :key="text" /></div>
</template>

<style scoped>
/* Clipped, so that towers of combining marks cannot cover other messages. */
.markup {
  overflow: clip;
  overflow-clip-margin: 4px;
  min-inline-size: 0;
  font-size: var(--text-message);
  line-height: 1.47;
  overflow-wrap: anywhere;
}
.jumbo {
  font-size: 2.5rem;
  line-height: 1.25;
}

/* As wide as its text, so that a right-to-left block stays beside its author. */
.markup > :deep(*) {
  inline-size: fit-content;
  max-inline-size: 100%;
}
.markup > :deep(* + *) {
  margin-block-start: 4px;
}
.markup :deep(p + p) {
  margin-block-start: 0.75em;
}
.markup :deep(:is(p, h3, h4, h5, h6)) {
  white-space: pre-wrap;
  unicode-bidi: plaintext;
}
.markup :deep(:is(h3, h4, h5, h6)) {
  font-size: 1em;
  font-weight: 650;
}
.markup :deep(h3) {
  font-size: 1.3em;
}
.markup :deep(h4) {
  font-size: 1.14em;
}
.markup :deep(strong) {
  font-weight: 680;
}
.markup :deep(:is(ul, ol)) {
  padding-inline-start: 1.9em;
}
.markup :deep(ul) {
  list-style: disc;
}
.markup :deep(blockquote) {
  padding-inline-start: 10px;
  border-inline-start: 3px solid var(--line-medium);
}
.markup :deep(hr) {
  inline-size: 100%;
  margin-block: 8px;
  border: 0;
  border-block-start: 1px solid var(--line-medium);
}
.markup :deep(.inline-code) {
  padding: 1px 4px;
  border: 1px solid var(--line);
  border-radius: 5px;
  background: var(--sidebar);
  font: 0.87em var(--font-code);
  -webkit-box-decoration-break: clone;
}
.markup :deep(mark) {
  border-radius: 3px;
  background: var(--amber);
  color: var(--on-amber);
}
.markup :deep(.mention) {
  padding-inline: 3px;
  border-radius: 5px;
  outline-offset: 0;
  background: var(--accent-soft);
  color: var(--accent);
  font-weight: 550;
  text-decoration: none;
  user-select: text;
}
.markup :deep(:is(a, button).mention:hover) {
  text-decoration: underline;
}
.markup :deep(.mention.own) {
  background: var(--amber);
  color: var(--on-amber);
}
</style>
