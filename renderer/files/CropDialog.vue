<script setup lang="ts">
import { computed, reactive, ref, useTemplateRef, watchPostEffect } from 'vue'
import { useAction } from '../ui/action'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiForm from '../ui/UiForm.vue'
import { encodePicture } from './pictures'
import { t } from './words'

const { picture, upload } = defineProps<{
  picture: ImageBitmap
  upload: (cropped: Blob, side: number) => Promise<void>
}>()
const emit = defineEmits<{ close: [] }>()

const SIDE = 256
const KEY_STEP = 12

const canvas = useTemplateRef<HTMLCanvasElement>('canvas')
const zoom = ref(1)
const centre = reactive({ x: picture.width / 2, y: picture.height / 2 })

const crop = computed(() => {
  const side = Math.min(picture.width, picture.height) / zoom.value
  const start = (middle: number, whole: number): number =>
    Math.max(0, Math.min(whole - side, middle - side / 2))
  const [x, y] = [start(centre.x, picture.width), start(centre.y, picture.height)]
  return { x, y, width: side, height: side }
})

/** Moves the picture by so many pixels of the screen. */
function move(right: number, down: number): void {
  const { x, y, width } = crop.value
  centre.x = x + width / 2 - (right * width) / SIDE
  centre.y = y + width / 2 - (down * width) / SIDE
}

watchPostEffect(() => {
  const context = canvas.value?.getContext('2d')
  if (!context) return
  const { x, y, width, height } = crop.value
  context.clearRect(0, 0, SIDE, SIDE)
  context.imageSmoothingQuality = 'medium'
  context.drawImage(picture, x, y, width, height, 0, 0, SIDE, SIDE)
})

const action = useAction(async () =>
  upload(await encodePicture(picture, crop.value, { width: SIDE, height: SIDE }), SIDE),
)
</script>

<template>
  <UiDialog :title="t('crop_title')" @close="emit('close')">
    <UiForm :action>
      <canvas
        ref="canvas"
        :width="SIDE"
        :height="SIDE"
        role="application"
        tabindex="0"
        :aria-label="t('crop_area')"
        :title="t('crop_area')"
        @pointerdown="canvas?.setPointerCapture($event.pointerId)"
        @pointermove="$event.buttons === 1 && move($event.movementX, $event.movementY)"
        @keydown.left.prevent="move(-KEY_STEP, 0)"
        @keydown.right.prevent="move(KEY_STEP, 0)"
        @keydown.up.prevent="move(0, -KEY_STEP)"
        @keydown.down.prevent="move(0, KEY_STEP)"
      />
      <label class="cluster">
        {{ t('crop_zoom') }}
        <input v-model.number="zoom" type="range" min="1" max="5" step="0.05" />
      </label>
      <template #buttons>
        <div class="cluster trailing">
          <UiButton @click="emit('close')">{{ t('cancel') }}</UiButton>
          <UiButton kind="primary" type="submit" :busy="action.busy">{{ t('crop_use') }}</UiButton>
        </div>
      </template>
    </UiForm>
  </UiDialog>
</template>

<style scoped>
canvas,
label {
  align-self: center;
  inline-size: 256px;
}
canvas {
  border-radius: var(--radius-arch);
  background: var(--hover);
  cursor: move;
  touch-action: none;
}
input {
  flex: 1;
}
</style>
