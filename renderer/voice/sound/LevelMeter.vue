<script setup lang="ts">
import { computed } from 'vue'
import { useInput } from './input'
import { t } from './words'

const QUIETEST_DB = -80

/** Null when there is no threshold to show. */
const threshold = defineModel<number | null>({ required: true })
const input = useInput()
const level = computed(() => Math.round(Math.min(0, Math.max(QUIETEST_DB, input.level))))

function choose(event: Event): void {
  threshold.value = (event.target as HTMLInputElement).valueAsNumber
}
</script>

<template>
  <div class="level">
    <div
      class="bar"
      role="meter"
      :aria-label="t('level')"
      :aria-valuemin="QUIETEST_DB"
      aria-valuemax="0"
      :aria-valuenow="level"
      :aria-valuetext="t('decibels', { level })"
    >
      <div
        class="fill"
        :class="{ speaking: input.speaking }"
        :style="{ inlineSize: `${100 - (100 * level) / QUIETEST_DB}%` }"
      />
    </div>
    <input
      v-if="threshold !== null"
      type="range"
      :min="QUIETEST_DB"
      max="0"
      :value="threshold"
      :aria-label="t('threshold')"
      :aria-valuetext="t('decibels', { level: threshold })"
      @input="choose"
    />
  </div>
</template>

<style scoped>
.level {
  display: grid;
  align-items: center;
  block-size: 24px;
}
.level > * {
  grid-area: 1 / 1;
}
.bar {
  overflow: hidden;
  block-size: 8px;
  border-radius: 4px;
  background: var(--line);
}
.fill {
  block-size: 100%;
  background: var(--line-strong);
  transition: inline-size 80ms linear;
}
.speaking {
  background: var(--online);
}
input {
  margin: 0;
  background: none;
  appearance: none;
  cursor: pointer;
}
input::-webkit-slider-thumb {
  inline-size: 12px;
  block-size: 24px;
  border: 2px solid var(--raised);
  border-radius: 6px;
  background: var(--accent);
  appearance: none;
}
</style>
