<script setup lang="ts">
import { Lock } from 'lucide-vue-next'
import { t } from './words'
</script>

<template>
  <span class="lock" role="img" :aria-label="t('encrypted')" :title="t('only_members')">
    <Lock :size="13" aria-hidden="true" />
  </span>
</template>

<style scoped>
.lock {
  display: flex;
  align-items: center;
  block-size: 46px;
  padding-inline: 2px;
  color: var(--muted);
}
</style>
