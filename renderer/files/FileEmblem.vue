<script setup lang="ts">
import { File, FileImage, FileMusic, FilePlay } from 'lucide-vue-next'
import { kindOfFile } from '../../protocol/text/file-kinds'

defineProps<{ type: string }>()
const icons = { image: FileImage, audio: FileMusic, video: FilePlay, other: File }
</script>

<template>
  <span class="file-emblem" aria-hidden="true">
    <component :is="icons[kindOfFile(type)]" :size="20" />
  </span>
</template>

<style scoped>
.file-emblem {
  display: grid;
  flex: none;
  place-items: center;
  inline-size: 40px;
  block-size: 40px;
  border-radius: var(--radius-sm);
  background: var(--accent-soft);
  color: var(--accent);
}
</style>
