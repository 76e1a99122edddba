<script setup lang="ts">
import { SwitchRoot, SwitchThumb } from 'reka-ui'
import UiRow from './UiRow.vue'

defineProps<{ label: string; hint: string }>()
const model = defineModel<boolean>({ required: true })
</script>

<template>
  <UiRow :title="label" :detail="hint">
    <SwitchRoot v-model="model" class="switch" :aria-label="label" :aria-description="hint">
      <SwitchThumb class="thumb" />
    </SwitchRoot>
  </UiRow>
</template>

<style scoped>
:deep(.switch) {
  position: relative;
  display: flex;
  flex: none;
  inline-size: 38px;
  padding: 3px;
  border-radius: 11px;
  background: var(--line-strong);
  transition: background var(--quick);
}
:deep(.switch[data-state='checked']) {
  background: var(--accent-fill);
}
:deep(.thumb) {
  inline-size: 16px;
  block-size: 16px;
  border-radius: 50%;
  background: var(--on-fill);
  transition: margin var(--quick);
}
:deep(.thumb[data-state='checked']) {
  margin-inline-start: 16px;
}
@media (pointer: coarse) {
  :deep(.switch)::before {
    content: '';
    position: absolute;
    inset: -11px -6px;
  }
}
</style>
