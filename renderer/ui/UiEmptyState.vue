<script setup lang="ts">
import type { Component } from 'vue'
import UiEmblem from './UiEmblem.vue'

defineProps<{ icon: Component; title: string; text: string }>()
</script>

<template>
  <div class="empty">
    <UiEmblem :icon :size="44" />
    <strong>{{ title }}</strong>
    <p class="muted">{{ text }}</p>
    <slot />
  </div>
</template>

<style scoped>
.empty {
  display: grid;
  justify-items: center;
  gap: 6px;
  max-inline-size: 360px;
  margin: auto;
  padding: 24px 16px;
  text-align: center;
  overflow-wrap: anywhere;
}
strong {
  margin-block-start: 6px;
}
p:not(:last-child) {
  margin-block-end: 8px;
}
</style>
