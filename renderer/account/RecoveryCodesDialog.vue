<script setup lang="ts">
import { Copy } from 'lucide-vue-next'
import { send } from '../bridge/commands'
import { attempt, toast } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import { t } from './words'

const { codes } = defineProps<{ codes: string[] }>()
const emit = defineEmits<{ close: [] }>()

async function copy(): Promise<void> {
  await send('app.copy', { text: codes.join('\n') })
  toast(t('codes_copied'))
}
</script>

<template>
  <UiDialog :title="t('codes_title')" @close="emit('close')">
    <p class="muted">{{ t('codes_text') }}</p>
    <ul class="code" dir="ltr" :aria-label="t('recovery_codes')">
      <li v-for="code in codes" :key="code">{{ code }}</li>
    </ul>
    <div class="cluster trailing">
      <UiButton :icon="Copy" @click="attempt(copy())">{{ t('copy_codes') }}</UiButton>
      <UiButton kind="primary" @click="emit('close')">{{ t('codes_kept') }}</UiButton>
    </div>
  </UiDialog>
</template>

<style scoped>
ul {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(20ch, 1fr));
  gap: 4px 16px;
  padding: 14px;
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: var(--hover-faint);
  font-size: var(--text-sm);
  text-align: center;
}
</style>
