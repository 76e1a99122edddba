<script setup lang="ts">
import { computed } from 'vue'
import { readableShades } from '../ui/colors'

const { color } = defineProps<{ name: string; color?: string | null }>()

const shades = computed(() => {
  if (!color) return undefined
  const { onLight, onDark } = readableShades(color)
  return { '--on-light': onLight, '--on-dark': onDark }
})
</script>

<template>
  <bdi :class="{ tinted: shades }" :style="shades">{{ name }}</bdi>
</template>

<style scoped>
bdi.tinted {
  color: var(--on-light);
}
@media (prefers-color-scheme: dark) {
  bdi.tinted {
    color: var(--on-dark);
  }
}
</style>
