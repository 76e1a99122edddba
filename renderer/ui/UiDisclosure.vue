<script setup lang="ts">
import { ChevronDown } from 'lucide-vue-next'

defineProps<{ title: string }>()
</script>

<template>
  <details>
    <summary>{{ title }}<ChevronDown :size="16" class="muted" aria-hidden="true" /></summary>
    <slot />
  </details>
</template>

<style scoped>
details {
  padding-block-start: 14px;
  border-block-start: 1px solid var(--line);
}
summary {
  display: flex;
  align-items: center;
  justify-content: space-between;
  border-radius: var(--radius-sm);
  font-weight: 560;
  cursor: pointer;
}
[open] > summary {
  margin-block-end: 12px;
}
[open] > summary svg {
  rotate: 180deg;
}
</style>
