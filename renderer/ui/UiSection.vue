<script setup lang="ts">
defineProps<{ title: string }>()
</script>

<template>
  <section class="section">
    <h3>{{ title }}</h3>
    <slot />
  </section>
</template>

<style scoped>
.section {
  display: flex;
  flex-direction: column;
  gap: 12px;
}
.section:not(:first-child) {
  padding-block-start: 16px;
  border-block-start: 1px solid var(--line);
}
</style>
