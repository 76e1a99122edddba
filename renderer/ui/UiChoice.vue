<script setup lang="ts" generic="Value extends string">
import { useId, type Component } from 'vue'

defineProps<{
  label: string
  options: readonly { value: Value; label: string; hint?: string; icon?: Component }[]
}>()
const model = defineModel<Value>({ required: true })
const id = useId()
</script>

<template>
  <fieldset>
    <legend>{{ label }}</legend>
    <div class="options">
      <label v-for="option in options" :key="option.value">
        <input
          type="radio"
          :name="id"
          :checked="model === option.value"
          :aria-label="option.label"
          :aria-description="option.hint"
          @change="model = option.value"
        />
        <span>
          <strong>{{ option.label }}</strong>
          <span v-if="option.hint" class="fine">{{ option.hint }}</span>
        </span>
        <component :is="option.icon" v-if="option.icon" :size="16" aria-hidden="true" />
      </label>
    </div>
  </fieldset>
</template>

<style scoped>
.options {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(140px, 1fr));
  gap: 8px;
}
label {
  display: flex;
  gap: 9px;
  padding: 10px 12px;
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: var(--raised);
  cursor: pointer;
}
label:has(:checked) {
  border-color: var(--accent);
  background: var(--accent-soft);
}
label > span {
  display: grid;
  flex: 1;
  align-content: start;
}
input {
  inline-size: 16px;
  border: 1.5px solid var(--line-strong);
  border-radius: 50%;
  appearance: none;
}
input:checked {
  border: 5px solid var(--accent);
}
input,
svg {
  flex: none;
  margin-block-start: 2px;
  block-size: 16px;
  color: var(--muted);
}
@media (max-width: 479px) {
  .options:has(.fine) {
    grid-template-columns: minmax(0, 1fr);
  }
}
</style>
