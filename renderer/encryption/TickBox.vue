<script setup lang="ts">
defineProps<{ label: string }>()
const ticked = defineModel<boolean>({ required: true })
</script>

<template>
  <label><input v-model="ticked" type="checkbox" />{{ label }}</label>
</template>

<style scoped>
label {
  display: flex;
  align-items: center;
  gap: 10px;
  min-block-size: var(--target);
  font-weight: 560;
  cursor: pointer;
}
input {
  flex: none;
  inline-size: 17px;
  block-size: 17px;
}
</style>
