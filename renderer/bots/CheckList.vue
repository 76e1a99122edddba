<script setup lang="ts" generic="Value extends string">
defineProps<{ label: string; options: { value: Value; label: string }[] }>()
const model = defineModel<Value[]>({ required: true })
</script>

<template>
  <fieldset :aria-label="label">
    <label v-for="option in options" :key="option.value" :title="option.label">
      <input v-model="model" type="checkbox" :value="option.value" />
      <bdi class="truncate">{{ option.label }}</bdi>
    </label>
  </fieldset>
</template>

<style scoped>
fieldset {
  display: grid;
  flex: none;
  grid-template-columns: repeat(auto-fill, minmax(170px, 1fr));
  gap: 0 12px;
  overflow-y: auto;
  max-block-size: 150px;
  padding: 6px 10px;
  border: 1px solid var(--line);
  border-radius: var(--radius);
}
label {
  display: flex;
  align-items: center;
  gap: 8px;
  min-block-size: max(26px, var(--target));
  font-size: var(--text-sm);
  cursor: pointer;
}
input {
  flex: none;
}
</style>
