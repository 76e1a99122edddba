<script setup lang="ts">
import { Lock } from 'lucide-vue-next'
import { t } from './words'
</script>

<template>
  <p class="began caption"><Lock :size="12" aria-hidden="true" />{{ t('began') }}</p>
</template>

<style scoped>
.began {
  display: flex;
  align-items: center;
  gap: 6px;
  margin: 16px 20px 4px;
  color: var(--accent);
  user-select: none;
}
.began::before,
.began::after {
  content: '';
  flex: 1;
  border-block-start: 1px solid var(--line);
}
.began::before {
  margin-inline-end: 6px;
}
.began::after {
  margin-inline-start: 6px;
}
</style>
