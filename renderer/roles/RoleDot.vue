<script setup lang="ts">
defineProps<{ color: string | null }>()
</script>

<template>
  <span class="dot" :style="{ background: color ?? undefined }" aria-hidden="true" />
</template>

<style scoped>
.dot {
  flex: none;
  inline-size: 10px;
  block-size: 10px;
  border-radius: 50%;
  background: var(--line-strong);
  /* So that white shows on light, and black on dark. */
  box-shadow: 0 0 0 1px var(--line-medium);
}
</style>
