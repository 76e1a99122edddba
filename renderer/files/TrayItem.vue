<script setup lang="ts">
import { useObjectUrl } from '@vueuse/core'
import { X } from 'lucide-vue-next'
import { computed } from 'vue'
import UiIconButton from '../ui/UiIconButton.vue'
import { formatBytes } from '../ui/wording'
import type { Attachment } from './attachments'
import AudioPlayer from './AudioPlayer.vue'
import FileEmblem from './FileEmblem.vue'
import FileFrame from './FileFrame.vue'
import FileName from './FileName.vue'
import { shownName } from './names'
import { t } from './words'

const { item } = defineProps<{ item: Attachment }>()
const emit = defineEmits<{ remove: [] }>()

const sample = useObjectUrl(() => item.sample)
const label = computed(() => t('remove', { name: shownName(item.description) }))
</script>

<template>
  <li class="arriving" :aria-busy="item.progress !== null">
    <AudioPlayer
      v-if="item.description.voice && sample"
      :src="sample"
      :file="item.description"
      online
    >
      <UiIconButton :icon="X" :label @click="emit('remove')" />
    </AudioPlayer>
    <FileFrame v-else class="compact">
      <template #start>
        <img v-if="sample" :src="sample" alt="" draggable="false" />
        <FileEmblem v-else :type="item.description.type" />
      </template>
      <FileName :file="item.description" />
      <span class="fine">{{
        item.progress === null ? formatBytes(item.size) : t('preparing')
      }}</span>
      <template #end><UiIconButton :icon="X" :label @click="emit('remove')" /></template>
      <progress v-if="item.progress" :value="item.progress" :aria-label="t('preparing')" />
    </FileFrame>
  </li>
</template>

<style scoped>
li {
  position: relative;
  max-inline-size: 100%;
}
li > .compact {
  inline-size: 224px;
}
img {
  flex: none;
  inline-size: 40px;
  block-size: 40px;
  border-radius: var(--radius-sm);
  object-fit: cover;
}
progress {
  position: absolute;
  inset-block-end: 2px;
  inset-inline: 8px;
  inline-size: auto;
  block-size: 3px;
}
</style>
