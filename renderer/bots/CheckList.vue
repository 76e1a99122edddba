<script setup lang="ts" generic="Value extends string">
defineProps<{ label: string; options: { value: Value; label: string }[] }>()
const model = defineModel<Value[]>({ required: true })
</script>

<template>
  <fieldset class="checks" :aria-label="label">
    <label v-for="option in options" :key="option.value" :title="option.label">
      <input v-model="model" type="checkbox" :value="option.value" />
      <bdi class="truncate">{{ option.label }}</bdi>
    </label>
  </fieldset>
</template>
