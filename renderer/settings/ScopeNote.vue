<script setup lang="ts">
import type { Component } from 'vue'

defineProps<{ icon: Component; text: string }>()
</script>

<template>
  <p class="scope fine"><component :is="icon" :size="15" aria-hidden="true" />{{ text }}</p>
</template>

<style scoped>
.scope {
  display: flex;
  align-items: center;
  gap: 8px;
}
</style>
