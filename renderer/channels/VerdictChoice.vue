<script setup lang="ts">
import { Check, Slash, X } from 'lucide-vue-next'
import { useId } from 'vue'
import type { Verdict } from './overrides'
import { t } from './words'

const VERDICTS = [
  { verdict: 'deny', icon: X },
  { verdict: 'inherit', icon: Slash },
  { verdict: 'allow', icon: Check },
] as const

defineProps<{ label: string; hint: string; disabled: boolean }>()
const model = defineModel<Verdict>({ required: true })
const id = useId()
</script>

<template>
  <fieldset role="radiogroup" :aria-label="label" :aria-description="hint" :disabled>
    <label
      v-for="{ verdict, icon } in VERDICTS"
      :key="verdict"
      :class="[verdict, { chosen: model === verdict }]"
      :title="t(verdict)"
    >
      <input v-model="model" type="radio" :name="id" :value="verdict" :aria-label="t(verdict)" />
      <component :is="icon" :size="verdict === 'inherit' ? 12 : 16" aria-hidden="true" />
    </label>
  </fieldset>
</template>

<style scoped>
fieldset {
  display: flex;
  flex: none;
  padding: 2px;
  border: 1px solid var(--line-medium);
  border-radius: var(--radius);
  background: var(--raised);
}
fieldset:disabled {
  opacity: 0.5;
}
label {
  position: relative;
  display: grid;
  place-items: center;
  inline-size: var(--target);
  block-size: calc(var(--target) - 4px);
  border-radius: var(--radius-sm);
  color: var(--muted);
}
.chosen {
  background: var(--line-medium);
  color: var(--text);
}
.chosen.deny {
  background: var(--danger-fill);
  color: var(--on-fill);
}
.chosen.allow {
  background: var(--accent-fill);
  color: var(--on-fill);
}
label:has(:focus-visible) {
  outline: 2px solid var(--accent);
  outline-offset: 1px;
}
input {
  position: absolute;
  z-index: 1;
  inset: 0;
  inline-size: 100%;
  block-size: 100%;
  opacity: 0;
}
input:enabled {
  cursor: pointer;
}
</style>
