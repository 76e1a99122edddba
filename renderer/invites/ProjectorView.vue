<script setup lang="ts">
import { useEventListener } from '@vueuse/core'
import { X } from 'lucide-vue-next'
import { onMounted, useTemplateRef } from 'vue'
import { useLayer } from '../ui/layers'
import UiIconButton from '../ui/UiIconButton.vue'
import QrPicture from './QrPicture.vue'
import { t } from './words'

defineProps<{ title: string; lead: string; link: string }>()
const emit = defineEmits<{ close: [] }>()

const dialog = useTemplateRef<HTMLDialogElement>('dialog')
const slide = useTemplateRef<HTMLElement>('slide')
useLayer(dialog)

// Where there is no full screen, as on some phones, it fills the window.
onMounted(() => {
  if (document.fullscreenEnabled) slide.value?.requestFullscreen().catch(() => undefined)
})
// Escape leaves the full screen without reaching the page.
useEventListener(document, 'fullscreenchange', () => document.fullscreenElement ?? emit('close'))
</script>

<template>
  <dialog ref="dialog" :aria-label="t('qr')" @cancel.prevent="emit('close')">
    <div ref="slide" class="slide">
      <h2 class="truncate">
        <bdi>{{ title }}</bdi>
      </h2>
      <p class="lead">{{ lead }}</p>
      <QrPicture class="picture" :text="link" :label="t('qr')" />
      <p class="link" dir="ltr">{{ link }}</p>
      <UiIconButton class="close" :icon="X" :label="t('close_projector')" @click="emit('close')" />
    </div>
  </dialog>
</template>

<style scoped>
dialog {
  inline-size: 100%;
  max-inline-size: none;
  block-size: 100%;
  max-block-size: none;
  padding: 0;
  border: 0;
}
.slide {
  position: relative;
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  align-content: center;
  justify-items: center;
  gap: 1.6vmin;
  block-size: 100%;
  padding: 2vmin 48px;
  background: var(--rail);
  color: var(--on-rail);
  text-align: center;
}
h2 {
  max-inline-size: 100%;
  font-size: 6vmin;
}
.lead {
  font-size: max(3vmin, 1rem);
}
.picture {
  inline-size: 66vmin;
  border-radius: 2vmin;
}
.link {
  font: max(2vmin, 0.75rem) / 1.4 var(--font-code);
  overflow-wrap: anywhere;
}
.slide > .close {
  position: absolute;
  inset-block-start: 14px;
  inset-inline-end: 14px;
  outline-color: var(--amber);
  color: inherit;
}
</style>
