<script setup lang="ts">
import { computed } from 'vue'
import { initials } from './wording'

const HUES = [12, 36, 88, 165, 200, 235, 285, 338]

const {
  name,
  size = 32,
  presence = undefined,
} = defineProps<{ name: string; size?: number; presence?: 'online' | 'offline' }>()

const hue = computed(() => {
  const sum = [...name].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % 9973, 0)
  return HUES[sum % HUES.length]
})
</script>

<template>
  <span
    class="avatar"
    :style="{ '--size': `${size}px`, '--hue': hue }"
    :data-initial="initials(name, 1)"
    aria-hidden="true"
  >
    <span v-if="presence" class="presence" :class="presence" />
  </span>
</template>

<style scoped>
.avatar {
  position: relative;
  display: grid;
  flex: none;
  place-items: center;
  inline-size: var(--size);
  block-size: var(--size);
  border-radius: var(--radius-arch);
  background: hsl(var(--hue) var(--tone-fill));
  color: hsl(var(--hue) var(--tone-text));
  font-size: calc(var(--size) * 0.44);
  font-weight: 620;
  line-height: 1;
}
.avatar::before {
  content: attr(data-initial);
  padding-block-start: 0.1em;
}
.presence {
  position: absolute;
  inset-block-end: -2px;
  inset-inline-end: -3px;
  inline-size: 9px;
  block-size: 9px;
  border: 2px solid var(--line-strong);
  border-radius: 50%;
  background: var(--behind, var(--surface));
  box-shadow: 0 0 0 2px var(--behind, var(--surface));
}
.online {
  border: 0;
  background: var(--online);
}
</style>
