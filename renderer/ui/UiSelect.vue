<script setup lang="ts" generic="Value">
import { ChevronDown } from 'lucide-vue-next'
import { useId } from 'vue'

defineProps<{ label: string; options: readonly { value: Value; label: string }[] }>()
const model = defineModel<Value>({ required: true })
const id = useId()
</script>

<template>
  <div class="select">
    <label :for="id">{{ label }}</label>
    <select :id v-model="model" class="control">
      <option v-for="option in options" :key="option.label" :value="option.value">
        {{ option.label }}
      </option>
    </select>
    <ChevronDown :size="16" aria-hidden="true" />
  </div>
</template>

<style scoped>
.select {
  position: relative;
  display: grid;
  gap: 5px;
  font-size: var(--text-sm);
  font-weight: 560;
}
select {
  padding-inline-end: 32px;
  font-size: var(--text-md);
  font-weight: 400;
  appearance: none;
}
svg {
  position: absolute;
  inset-block-end: calc(var(--control) / 2 - 8px);
  inset-inline-end: 10px;
  color: var(--muted);
  pointer-events: none;
}
</style>
