<script setup lang="ts">
defineProps<{ day: string; unread: boolean }>()
</script>

<template>
  <p class="divider caption" :class="{ unread }">
    {{ [day, unread && 'New'].filter(Boolean).join(' · ') }}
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
