<script setup lang="ts">
import { Play } from 'lucide-vue-next'
import { computed, nextTick, onBeforeUnmount, ref, useTemplateRef } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { StoredFile } from '../../protocol/files'
import { formatBytes, formatDuration } from '../ui/wording'
import FileName from './FileName.vue'
import { placeOf } from './layout'
import { useLoad } from './loading'
import LoadTrouble from './LoadTrouble.vue'
import { shownName } from './names'
import { playAlone, unload } from './playing'
import SaveButton from './SaveButton.vue'
import { previewOf, usePicture, useSource } from './source'
import { t } from './words'

const { account, file } = defineProps<{ account: AccountView; file: StoredFile }>()

const video = useTemplateRef<HTMLVideoElement>('video')
const started = ref(false)
const online = computed(() => account.status.state === 'online')
const load = useLoad(() => online.value)
const poster = useLoad(() => online.value)
const place = computed(() => placeOf(file, { width: 280, height: 140 }))
const { src, progress, open } = useSource(
  () => account.id,
  () => file,
)
const still = usePicture(
  () => account.id,
  () => previewOf(file),
  poster,
)

async function play(): Promise<void> {
  load.retry()
  await open().catch(fail)
  if (!src.value) return
  started.value = true
  await nextTick()
  video.value?.focus()
  // A failure also arrives as an error event.
  video.value?.play().catch(() => undefined)
}

function fail(): void {
  load.failed = true
  started.value = false
}

onBeforeUnmount(() => unload(video.value))
</script>

<template>
  <div class="video" :style="{ inlineSize: place.inlineSize }">
    <div class="screen" :style="{ aspectRatio: place.aspectRatio }">
      <LoadTrouble
        v-if="load.failed"
        :online
        :text="t(online ? 'play_failed' : 'play_offline')"
        @retry="play"
      />
      <video
        v-else-if="started"
        ref="video"
        :src
        :aria-label="shownName(file)"
        controls
        controlslist="nodownload noremoteplayback"
        disablepictureinpicture
        @play="playAlone"
        @error="fail"
      />
      <button v-else type="button" :aria-label="t('play', { name: shownName(file) })" @click="play">
        <img
          v-if="still && !poster.failed"
          :src="still"
          alt=""
          loading="lazy"
          draggable="false"
          @error="poster.failed = true"
        />
        <span class="start"><Play :size="20" fill="currentColor" aria-hidden="true" /></span>
      </button>
    </div>
    <div class="foot">
      <FileName :file />
      <span v-if="file.duration_ms" class="fine">{{ formatDuration(file.duration_ms) }}</span>
      <progress
        v-if="progress !== null"
        :value="progress"
        :aria-label="t('fetching', { name: shownName(file) })"
      />
      <span class="fine size">{{ formatBytes(file.size) }}</span>
      <SaveButton :account-id="account.id" :file />
    </div>
  </div>
</template>

<style scoped>
.video {
  overflow: hidden;
  max-inline-size: 100%;
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: var(--raised);
  font-size: var(--text-md);
}
.screen {
  position: relative;
}
.screen > *,
img {
  position: absolute;
  inset: 0;
  inline-size: 100%;
  block-size: 100%;
  outline-offset: -2px;
  object-fit: contain;
}
video,
.screen > button {
  display: grid;
  place-items: center;
  background: #000;
}
.start {
  position: absolute;
  background: rgb(0 0 0 / 70%);
  color: var(--on-fill);
  display: grid;
  place-items: center;
  inline-size: 52px;
  block-size: 52px;
  border-radius: 50%;
  transition: background var(--quick);
}
button:is(:hover, :focus-visible) .start {
  background: var(--accent-fill);
}
.foot {
  display: flex;
  align-items: center;
  gap: 8px;
  padding-block: 3px;
  padding-inline: 10px 4px;
}
.size {
  flex: 1 0 auto;
}
progress {
  flex: none;
  inline-size: 64px;
}
</style>
