<script setup lang="ts">
defineProps<{ label: string; code: string }>()
</script>

<template>
  <p class="groups" dir="ltr" role="group" translate="no" :aria-label="label" v-text="code" />
</template>

<style scoped>
/* Four groups to a line. */
.groups {
  padding-block: 14px;
  padding-inline: max(8px, calc(50% - 10.5ch));
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: var(--hover-faint);
  font: 600 var(--text-lg) / 1.7 var(--font-code);
  user-select: all;
}
</style>
