<script setup lang="ts">
import { t } from './words'

defineProps<{ count: number }>()
</script>

<template>
  <span
    class="badge"
    aria-hidden="true"
    :data-count="count > 99 ? t('moreThan', { most: 99 }) : count.toLocaleString()"
  />
</template>

<style scoped>
.badge {
  flex: none;
  min-inline-size: 18px;
  padding-inline: 5px;
  border-radius: 9px;
  background: var(--amber);
  color: var(--on-amber);
  font-size: 0.6875rem;
  font-weight: 700;
  line-height: 18px;
  text-align: center;
}
.badge::before {
  content: attr(data-count);
}
</style>
