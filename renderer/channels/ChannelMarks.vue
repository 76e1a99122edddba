<script setup lang="ts">
import type { Channel } from '../../protocol/channels'
import { marksOf } from './marks'

defineProps<{ channel: Channel }>()
</script>

<template>
  <span v-if="marksOf(channel).length" class="marks">
    <span
      v-for="{ icon, label } in marksOf(channel)"
      :key="label"
      role="img"
      :aria-label="label"
      :title="label"
    >
      <component :is="icon" :size="13" aria-hidden="true" />
    </span>
  </span>
</template>

<style scoped>
.marks,
.marks > span {
  display: flex;
  flex: none;
  gap: 5px;
  color: var(--muted);
}
</style>
