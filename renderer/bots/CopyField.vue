<script setup lang="ts">
import { refAutoReset } from '@vueuse/core'
import { Check, Copy } from 'lucide-vue-next'
import { useId } from 'vue'
import { send } from '../bridge/commands'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import { t } from './words'

const COPIED_MS = 2500

const { text } = defineProps<{ label: string; text: string; primary?: boolean }>()
const id = useId()
const copied = refAutoReset(false, COPIED_MS)

async function copy(): Promise<void> {
  await send('app.copy', { text })
  copied.value = true
}
</script>

<template>
  <div class="copy">
    <label :for="id">{{ label }}</label>
    <input
      :id
      class="control code"
      dir="ltr"
      readonly
      :value="text"
      @click="($event.target as HTMLInputElement).select()"
    />
    <UiButton
      :kind="primary ? 'primary' : 'plain'"
      :icon="copied ? Check : Copy"
      :aria-description="label"
      @click="attempt(copy())"
    >
      {{ t('copy') }}
    </UiButton>
    <span class="unseen" role="status">{{ copied ? t('copied') : '' }}</span>
  </div>
</template>

<style scoped>
.copy {
  position: relative;
  display: grid;
  grid-template-columns: minmax(0, 1fr) auto;
  gap: 6px 8px;
}
label {
  grid-column: 1 / -1;
  font-size: var(--text-sm);
  font-weight: 560;
}
</style>
