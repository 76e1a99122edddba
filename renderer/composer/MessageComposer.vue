<script setup lang="ts">
import { useTextareaAutosize } from '@vueuse/core'
import { SendHorizontal } from 'lucide-vue-next'
import { computed, onMounted, useTemplateRef, watch } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { titleOf } from '../channels/conversations'
import { layers } from '../ui/layers'
import { narrow } from '../ui/screen'
import { counted } from '../ui/wording'
import { useDrafts } from './drafts'

const COUNTER_FROM = 500
/** Safari ends a composition before it reports the key that ended it, under this code. */
const COMPOSING_KEY = 229

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()
const emit = defineEmits<{ sent: [] }>()
const drafts = useDrafts()

const text = computed({
  get: () => drafts.read(account.id, channel.id),
  set: (typed) => drafts.write(account.id, channel.id, typed),
})
const label = computed(() => `Message ${titleOf(account, channel)}`)
const left = computed(() => account.limits.message_characters - [...text.value].length)
const sendable = computed(() => text.value.trim() !== '' && left.value >= 0)

const box = useTemplateRef<HTMLTextAreaElement>('box')
useTextareaAutosize({ element: box, input: text })

function focus(): void {
  if (!narrow.value) box.value?.focus()
}

// A conversation opened from a dialog can take the focus only once the dialog has gone.
onMounted(() => {
  if (layers.length) watch(() => layers.length, focus, { once: true, flush: 'post' })
  else focus()
})

function submit(): void {
  if (!sendable.value) return
  drafts.submit(account.id, channel.id)
  emit('sent')
  box.value?.focus()
}

function onEnter(event: KeyboardEvent): void {
  if (event.shiftKey || event.isComposing || event.keyCode === COMPOSING_KEY) return
  event.preventDefault()
  submit()
}
</script>

<template>
  <form class="composer" @submit.prevent="submit">
    <textarea
      ref="box"
      v-model="text"
      rows="1"
      dir="auto"
      :aria-label="label"
      :placeholder="label"
      :aria-invalid="left < 0"
      @keydown.enter="onEnter"
    />
    <span v-if="left <= COUNTER_FROM" class="counter" :class="{ over: left < 0 }" role="status">
      {{ left < 0 ? `${counted(-left, 'character')} too long` : `${left} left` }}
    </span>
    <button type="submit" aria-label="Send" title="Send" :disabled="!sendable">
      <SendHorizontal :size="17" aria-hidden="true" />
    </button>
  </form>
</template>

<style scoped>
.composer {
  position: relative;
  display: flex;
  align-items: flex-end;
  gap: 8px;
  margin: 0 16px 14px;
  padding-inline-end: 6px;
  border: 1px solid var(--line-medium);
  border-radius: var(--radius-lg);
  background: var(--raised);
  box-shadow: var(--shadow-sm);
}
.composer:has(textarea:focus) {
  border-color: var(--accent);
  box-shadow: 0 0 0 3px var(--accent-soft);
}
textarea {
  flex: 1;
  min-inline-size: 0;
  max-block-size: 36vh;
  padding-block: 12px;
  padding-inline: 15px 4px;
  border: 0;
  outline: 0;
  background: none;
  font-size: var(--text-message);
  line-height: 22px;
  resize: none;
}
.counter {
  position: absolute;
  inset-block-start: -11px;
  inset-inline-end: 16px;
  padding: 1px 8px;
  border: 1px solid var(--line-medium);
  border-radius: var(--radius);
  background: var(--raised);
  color: var(--muted);
  font-size: var(--text-xs);
}
.over {
  color: var(--danger);
  font-weight: 600;
}
button {
  display: grid;
  flex: none;
  place-items: center;
  inline-size: 34px;
  block-size: 34px;
  margin-block-end: 6px;
  border-radius: var(--radius);
  background: var(--accent-fill);
  color: var(--on-fill);
  transition: background var(--quick);
}
button:disabled {
  background: none;
  color: var(--line-strong);
  cursor: default;
}
</style>
