<script setup lang="ts">
import { Eye } from 'lucide-vue-next'
import { request } from '../bridge/commands'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import { t } from './words'

const { accountId } = defineProps<{ accountId: string }>()

function turnOff(): void {
  attempt(request(accountId, 'settings.update', { live_typing: false }))
}
</script>

<template>
  <div class="live">
    <Eye :size="14" aria-hidden="true" />
    <span>{{ t('live') }}</span>
    <UiButton kind="link" @click="turnOff">{{ t('live_off') }}</UiButton>
  </div>
</template>

<style scoped>
.live {
  display: flex;
  align-items: center;
  gap: 7px;
  padding: 1px 14px;
  border-end-start-radius: calc(var(--radius-lg) - 1px);
  border-end-end-radius: calc(var(--radius-lg) - 1px);
  background: var(--warning-soft);
  color: var(--warning);
  font-size: var(--text-xs);
}
span {
  flex: 1;
}
</style>
