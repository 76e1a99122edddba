<script setup lang="ts">
import { useFullscreen } from '@vueuse/core'
import { Maximize, Minimize } from 'lucide-vue-next'
import { useTemplateRef } from 'vue'
import { attempt } from '../ui/toasts'
import UiIconButton from '../ui/UiIconButton.vue'
import { t } from './words'

defineProps<{ stream: MediaStream; label: string; mirrored?: boolean }>()
const { isFullscreen, toggle } = useFullscreen(useTemplateRef<HTMLElement>('frame'))
</script>

<template>
  <div ref="frame" class="picture">
    <video
      :srcObject.prop="stream"
      :class="{ mirrored }"
      :aria-label="label"
      autoplay
      muted
      playsinline
      disablepictureinpicture
      @dblclick="attempt(toggle())"
    />
    <UiIconButton
      class="enlarge"
      :icon="isFullscreen ? Minimize : Maximize"
      :label="isFullscreen ? t('leave_full_screen') : t('full_screen')"
      @click="attempt(toggle())"
    />
  </div>
</template>

<style scoped>
.picture {
  position: absolute;
  inset: 0;
  background: #000;
}
video {
  display: block;
  inline-size: 100%;
  block-size: 100%;
}
.mirrored {
  scale: -1 1;
}
.picture > button.enlarge:enabled {
  position: absolute;
  inset-block-start: 4px;
  inset-inline-end: 4px;
  inline-size: 26px;
  block-size: 26px;
  background: rgb(0 0 0 / 65%);
  color: #fff;
}
@media not all and (pointer: coarse) {
  .picture:not(:hover, :focus-within) > .enlarge {
    opacity: 0;
  }
}
@media (pointer: coarse) {
  .enlarge::before {
    content: '';
    position: absolute;
    inset: -9px;
  }
}
</style>
