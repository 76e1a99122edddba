<script setup lang="ts">
import { useElementSize } from '@vueuse/core'
import { computed, nextTick, ref, useTemplateRef, watch } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { StoredFile } from '../../protocol/files'
import { useLoad } from './loading'
import LoadTrouble from './LoadTrouble.vue'
import { shownName } from './names'
import { fit, type Size } from './pictures'
import { previewOf, usePicture } from './source'
import { t } from './words'

const { account, file, zoom } = defineProps<{
  account: AccountView
  file: StoredFile
  zoom: number
}>()
const emit = defineEmits<{ magnify: [factor: number]; close: [] }>()

const MARGIN = 32
const CLICK_ZOOM = 2.5
const DRAG_PIXELS = 4

const stage = useTemplateRef<HTMLElement>('stage')
const room = useElementSize(stage, undefined, { box: 'border-box' })
const online = computed(() => account.status.state === 'online')
const load = useLoad(() => online.value)
const src = usePicture(
  () => account.id,
  () => file,
  load,
)
const preview = usePicture(
  () => account.id,
  () => previewOf(file),
)
const natural = ref<Size | null>(null)
let dragged = 0

const style = computed(() => {
  const size = natural.value ?? { width: file.width ?? 1, height: file.height ?? 1 }
  const within = { width: room.width.value - MARGIN, height: room.height.value - MARGIN }
  const { width, height } = fit(size, within)
  return { inlineSize: `${width * zoom}px`, blockSize: `${height * zoom}px` }
})

function measure({ target }: Event): void {
  const { naturalWidth: width, naturalHeight: height } = target as HTMLImageElement
  natural.value = { width, height }
}

function grab(event: PointerEvent): void {
  dragged = 0
  ;(event.currentTarget as Element).setPointerCapture(event.pointerId)
}

function drag({ buttons, movementX, movementY }: PointerEvent): void {
  if (buttons !== 1) return
  dragged += Math.hypot(movementX, movementY)
  stage.value?.scrollBy(-movementX, -movementY)
}

function toggleZoom(): void {
  if (dragged < DRAG_PIXELS) emit('magnify', zoom > 1 ? 0 : CLICK_ZOOM)
}

watch(
  () => file.id,
  () => {
    natural.value = null
    load.retry()
  },
)
// What is in the middle stays in the middle.
watch(
  () => zoom,
  async () => {
    const view = stage.value
    if (!view) return
    const x = (view.scrollLeft + view.clientWidth / 2) / view.scrollWidth
    const y = (view.scrollTop + view.clientHeight / 2) / view.scrollHeight
    await nextTick()
    view.scrollTo(
      x * view.scrollWidth - view.clientWidth / 2,
      y * view.scrollHeight - view.clientHeight / 2,
    )
  },
)
</script>

<template>
  <div
    ref="stage"
    class="stage"
    role="group"
    tabindex="0"
    autofocus
    :aria-label="shownName(file)"
    @click.self="emit('close')"
    @wheel.ctrl.prevent="emit('magnify', Math.exp(-$event.deltaY / 300))"
  >
    <LoadTrouble
      v-if="load.failed"
      class="shown"
      :online
      :text="t(online ? 'load_failed' : 'load_offline')"
      @retry="load.retry"
    />
    <div
      v-else
      :key="load.attempt"
      class="shown picture"
      :class="{ zoomed: zoom > 1 }"
      :style
      @pointerdown="grab"
      @pointermove="drag"
      @click="toggleZoom"
    >
      <img v-if="preview && !natural" :src="preview" alt="" />
      <img v-if="src" :src :alt="shownName(file)" @load="measure" @error="load.failed = true" />
    </div>
  </div>
</template>

<style scoped>
.stage {
  display: flex;
  overflow: auto;
  outline: 0;
}
.stage::-webkit-scrollbar {
  display: none;
}
.shown {
  flex: none;
  margin: auto;
}
.picture {
  position: relative;
  cursor: zoom-in;
  user-select: none;
}
.zoomed {
  cursor: grab;
}
img {
  position: absolute;
  inline-size: 100%;
  block-size: 100%;
  pointer-events: none;
}
</style>
