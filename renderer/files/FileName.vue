<script setup lang="ts">
import { computed } from 'vue'
import type { FileDescription } from '../../protocol/files'
import { shownName, splitName } from './names'

const { file } = defineProps<{ file: Pick<FileDescription, 'name' | 'voice'> }>()
const parts = computed(() => splitName(shownName(file)))
</script>

<template>
  <span class="file-name" :title="shownName(file)">
    <bdi class="truncate">{{ parts[0] }}</bdi>
    <bdi dir="ltr">{{ parts[1] }}</bdi>
  </span>
</template>

<style scoped>
.file-name {
  display: flex;
  min-inline-size: 0;
  font-weight: 560;
  white-space: nowrap;
}
</style>
