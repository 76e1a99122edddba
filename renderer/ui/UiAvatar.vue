<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import type { Presence } from '../../protocol/users'
import { readableShades } from './colors'
import UiPresence from './UiPresence.vue'
import { initials } from './wording'

const HUES = [12, 36, 88, 165, 200, 235, 285, 338]

const {
  name,
  size = 32,
  picture,
  color,
  presence,
} = defineProps<{
  name: string
  size?: number
  /** A URL. The initial shows until it has loaded, and if it cannot be. */
  picture?: string
  color?: string | null
  presence?: Presence['status']
}>()

const hue = computed(() => {
  const sum = [...name].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % 9973, 0)
  return HUES[sum % HUES.length]
})
const tint = computed(
  () => color && { background: readableShades(color).onLight, color: 'var(--on-fill)' },
)

// Presence changes when the connection comes back, which is the moment to try again.
const broken = ref(false)
watch([() => picture, () => presence], () => (broken.value = false))
</script>

<template>
  <span
    class="avatar"
    :style="{ '--size': `${size}px`, '--hue': hue, ...(tint || {}) }"
    :data-initial="initials(name, 1)"
    aria-hidden="true"
  >
    <img v-if="picture && !broken" :src="picture" alt="" draggable="false" @error="broken = true" />
    <UiPresence v-if="presence" class="presence" :presence />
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
img {
  position: absolute;
  inset: 0;
  inline-size: 100%;
  block-size: 100%;
  border-radius: inherit;
  object-fit: cover;
}
.presence {
  position: absolute;
  inset-block-end: -4px;
  inset-inline-end: -5px;
  box-sizing: content-box;
  inline-size: max(9px, var(--size) * 0.27);
  block-size: max(9px, var(--size) * 0.27);
  padding: 2px;
  border-radius: 50%;
  background: var(--behind, var(--surface));
}
</style>
