<script setup lang="ts">
import TintedName from '../people/TintedName.vue'

defineProps<{ text: string; color?: string | null }>()
</script>

<template>
  <span class="tag"><TintedName :name="text" :color /></span>
</template>

<style scoped>
.tag {
  display: inline-flex;
  flex: none;
  color: var(--muted);
  font-size: 0.6875rem;
  font-weight: 620;
  line-height: 15px;
  white-space: nowrap;
  user-select: none;
}
bdi {
  padding-inline: 5px;
  border: 1px solid;
  border-radius: var(--radius-sm);
}
</style>
