<script setup lang="ts">
import { t } from './words'

defineProps<{ day: string; unread: boolean }>()
</script>

<template>
  <p class="divider caption" :class="{ unread }" :data-unread-line="unread || undefined">
    {{ unread ? t(day ? 'newOnDay' : 'new', { day }) : day }}
  </p>
</template>

<style scoped>
.divider {
  display: flex;
  align-items: center;
  gap: 12px;
  margin: 16px 20px 0;
  user-select: none;
}
.divider::before,
.divider::after {
  content: '';
  flex: 1;
  border-block-start: 1px solid var(--line);
}
.unread {
  --line: var(--amber);
  color: var(--warning);
}
</style>
