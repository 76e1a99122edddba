<script setup lang="ts" generic="Value extends string">
defineProps<{ label: string; options: readonly { value: Value; label: string }[] }>()
const model = defineModel<Value>({ required: true })
</script>

<template>
  <div class="cluster" role="group" :aria-label="label">
    <button
      v-for="option in options"
      :key="option.value"
      type="button"
      :aria-pressed="model === option.value"
      @click="model = option.value"
    >
      {{ option.label }}
    </button>
  </div>
</template>

<style scoped>
.cluster {
  gap: 6px;
}
button {
  min-block-size: calc(var(--target) - 4px);
  padding-inline: 12px;
  border: 1px solid var(--line);
  border-radius: var(--target);
  color: var(--muted);
  font-size: var(--text-sm);
  font-weight: 560;
}
button:hover {
  background: var(--hover);
}
button[aria-pressed='true'] {
  border-color: var(--accent);
  background: var(--accent-soft);
  color: var(--accent);
}
</style>
