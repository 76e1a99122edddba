<script setup lang="ts">
import type { Presence } from '../../protocol/users'

defineProps<{ presence: Presence['status'] }>()

/* A disc, a moon, a barred disc and a ring: they must be told apart without their colours. */
const DISC = 'M5 0a5 5 0 1 0 0 10A5 5 0 0 0 5 0z'
const SHAPES = {
  online: DISC,
  away: 'M4.6 0A5 5 0 1 0 10 5.4 3.9 3.9 0 0 1 4.6 0z',
  dnd: `${DISC}M2 4h6v2H2z`,
  offline: `${DISC}M5 2a3 3 0 1 1 0 6 3 3 0 0 1 0-6z`,
}
</script>

<template>
  <svg viewBox="0 0 10 10" width="10" height="10" :data-presence="presence" aria-hidden="true">
    <path :d="SHAPES[presence]" fill-rule="evenodd" />
  </svg>
</template>

<style scoped>
svg {
  fill: var(--line-strong);
}
[data-presence='online'] {
  fill: var(--online);
}
[data-presence='away'] {
  fill: var(--away);
}
[data-presence='dnd'] {
  fill: var(--busy);
}
</style>
