<script setup lang="ts">
import { refAutoReset } from '@vueuse/core'
import { Check, Copy } from 'lucide-vue-next'
import { send } from '../bridge/commands'
import { attempt } from './toasts'
import UiButton from './UiButton.vue'
import { t } from './words'

const { link } = defineProps<{ label: string; link: string }>()
const copied = refAutoReset(false, 2500)

async function copy(): Promise<void> {
  await send('app.copy', { text: link })
  copied.value = true
}
</script>

<template>
  <div class="copy">
    <input
      class="control code"
      dir="ltr"
      readonly
      :aria-label="label"
      :value="link"
      @click="($event.target as HTMLInputElement).select()"
    />
    <UiButton kind="primary" :icon="copied ? Check : Copy" @click="attempt(copy())">{{
      t('copyLink')
    }}</UiButton>
    <span class="copied" role="status">{{ copied ? t('copied') : '' }}</span>
  </div>
</template>

<style scoped>
.copy {
  position: relative;
  display: flex;
  gap: 8px;
}
input {
  background: var(--sidebar);
  text-overflow: ellipsis;
}
.copied:not(:empty) {
  padding: 2px 8px;
}
.copied {
  position: absolute;
  inset-block-end: calc(100% + 4px);
  inset-inline-end: 0;
  border-radius: var(--radius-sm);
  background: var(--text);
  color: var(--surface);
  font-size: var(--text-xs);
}
</style>
