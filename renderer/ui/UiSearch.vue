<script setup lang="ts">
import { Search } from 'lucide-vue-next'

defineProps<{ label: string; longest?: number }>()
const model = defineModel<string>({ required: true })
</script>

<template>
  <div class="search">
    <Search :size="16" aria-hidden="true" />
    <input
      v-model="model"
      class="control"
      role="searchbox"
      :dir="model ? 'auto' : undefined"
      enterkeyhint="search"
      autocapitalize="off"
      spellcheck="false"
      :maxlength="longest"
      :aria-label="label"
      :placeholder="label"
    />
  </div>
</template>

<style scoped>
.search {
  position: relative;
}
svg {
  position: absolute;
  inset-block-start: calc(var(--control) / 2 - 8px);
  inset-inline-start: 11px;
  color: var(--muted);
}
input {
  padding-inline: 34px;
}
</style>
