<script setup lang="ts">
import type { MenuItem } from '../ui/menu'

defineProps<{ items: MenuItem[] }>()
const emit = defineEmits<{ chosen: [] }>()

function choose(item: MenuItem): void {
  emit('chosen')
  // Waits for the card to hand the focus back, so that a dialog returns it there as well.
  setTimeout(() => setTimeout(item.choose))
}
</script>

<template>
  <ul v-if="items.length" class="action-list">
    <li v-for="item in items" :key="item.label">
      <button @click="choose(item)">
        <component :is="item.icon" v-if="item.icon" class="muted" :size="16" aria-hidden="true" />
        {{ item.label }}
      </button>
    </li>
  </ul>
</template>

<style scoped>
.action-list {
  padding: 6px;
  border-block-start: 1px solid var(--line);
}
button {
  display: flex;
  align-items: center;
  gap: 10px;
  inline-size: 100%;
  min-block-size: var(--target);
  padding-inline: 10px;
  border-radius: var(--radius);
  outline-offset: -2px;
}
button:hover {
  background: var(--hover);
}
</style>
