<script setup lang="ts">
import UiIconButton from '../ui/UiIconButton.vue'
import type { Move } from './moving'
import { t } from './words'

defineProps<{ id: string; name: string; moves: Move[] }>()
const emit = defineEmits<{ move: [move: Move] }>()
</script>

<template>
  <!-- Not `disabled`, which would drop the focus as a row reaches the end. -->
  <UiIconButton
    v-for="move in moves"
    :key="move.way"
    :icon="move.icon"
    :label="t(`move_${move.way}_named`, { name })"
    :data-move="`${id} ${move.way}`"
    :aria-disabled="!move.make"
    @click="emit('move', move)"
  />
</template>

<style scoped>
[aria-disabled='true'] {
  opacity: 0.35;
  cursor: default;
}
</style>
