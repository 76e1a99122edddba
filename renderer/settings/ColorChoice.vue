<script setup lang="ts">
import { Ban, Pipette } from 'lucide-vue-next'
import { computed, useId } from 'vue'
import { t } from './words'

const SWATCHES = [
  ['colorNone', null],
  ['red', '#d1453b'],
  ['orange', '#e0762b'],
  ['gold', '#c9a227'],
  ['green', '#3f9a4d'],
  ['teal', '#1f9488'],
  ['blue', '#3b7dd8'],
  ['violet', '#8659d6'],
  ['pink', '#d6549a'],
] as const

const model = defineModel<string | null>({ required: true })
const id = useId()
const own = computed(() => SWATCHES.every(([, color]) => color !== model.value))
</script>

<template>
  <fieldset>
    <legend>{{ t('color') }}</legend>
    <label
      v-for="[name, color] in SWATCHES"
      :key="name"
      :class="{ chosen: model === color }"
      :style="{ background: color ?? undefined }"
      :title="t(name)"
    >
      <input v-model="model" type="radio" :name="id" :value="color" :aria-label="t(name)" />
      <Ban v-if="!color" :size="14" aria-hidden="true" />
    </label>
    <label
      :class="{ chosen: own }"
      :style="{ background: (own && model) || undefined }"
      :title="t('colorOwn')"
    >
      <input
        type="color"
        :value="model ?? '#1f9488'"
        :aria-label="t('colorOwn')"
        @input="model = ($event.target as HTMLInputElement).value"
      />
      <Pipette v-if="!own" :size="14" aria-hidden="true" />
    </label>
  </fieldset>
</template>

<style scoped>
fieldset {
  display: flex;
  flex-wrap: wrap;
  gap: 5px;
}
label {
  position: relative;
  display: grid;
  place-items: center;
  inline-size: 24px;
  block-size: 24px;
  border-radius: 50%;
  background: var(--line);
  color: var(--muted);
}
.chosen {
  box-shadow:
    0 0 0 2px var(--text),
    inset 0 0 0 2px var(--surface);
}
label:has(:focus-visible) {
  outline: 2px solid var(--accent);
  outline-offset: 3px;
}
input {
  position: absolute;
  inset: 0;
  inline-size: 100%;
  block-size: 100%;
  opacity: 0;
  cursor: pointer;
}
@media (pointer: coarse), (max-width: 679px) {
  label {
    inline-size: 44px;
    block-size: 44px;
  }
}
</style>
