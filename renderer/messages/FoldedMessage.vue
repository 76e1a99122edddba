<script setup lang="ts">
import { EyeOff } from 'lucide-vue-next'
import { t } from './words'

defineEmits<{ show: [] }>()
</script>

<template>
  <button type="button" class="folded fine" data-folded @click="$emit('show')">
    <EyeOff :size="15" aria-hidden="true" />
    <span class="truncate">{{ t('fromBlocked') }}</span>
    <strong>{{ t('show') }}</strong>
  </button>
</template>

<style scoped>
.folded {
  display: flex;
  align-items: center;
  gap: 8px;
  max-inline-size: 100%;
  min-block-size: var(--control-small);
  border-radius: var(--radius-sm);
  outline-offset: -2px;
}
strong {
  color: var(--accent);
}
.folded:hover strong {
  text-decoration: underline;
}
</style>
