<script setup lang="ts">
import { Pause, Play } from 'lucide-vue-next'
import { computed, nextTick, onBeforeUnmount, ref, useTemplateRef, watch } from 'vue'
import type { FileDescription } from '../../protocol/files'
import { formatDuration } from '../ui/wording'
import FileFrame from './FileFrame.vue'
import FileName from './FileName.vue'
import { shownName } from './names'
import { playAlone, unload } from './playing'
import { t } from './words'

const {
  src,
  file,
  online,
  open = undefined,
  progress = null,
} = defineProps<{
  src: string | undefined
  file: FileDescription
  online: boolean
  /** For a file that has no `src` until it has been fetched, and how far that is. */
  open?: () => Promise<void>
  progress?: number | null
}>()

const SPEEDS = [1, 1.5, 2]
const KEY_STEP_SECONDS = 5

const audio = useTemplateRef<HTMLAudioElement>('audio')
const playing = ref(false)
const failed = ref(false)
const speed = ref(1)
const position = ref(0)
const measured = ref(NaN)

const name = computed(() => shownName(file))
// A recording does not state its own length.
const duration = computed(() =>
  Number.isFinite(measured.value) ? measured.value : (file.duration_ms ?? 0) / 1000,
)
const clock = computed(() => {
  const whole = formatDuration(Math.round(duration.value) * 1000)
  if (!playing.value && position.value === 0) return whole
  return t('played', { position: formatDuration(position.value * 1000), duration: whole })
})

async function toggle(): Promise<void> {
  if (!src) {
    failed.value = false
    await open?.().catch(fail)
    await nextTick()
  }
  const player = audio.value
  if (!player || !src) return
  if (playing.value) return player.pause()
  if (player.error) player.load()
  failed.value = false
  player.playbackRate = speed.value
  // A failure also arrives as an error event.
  player.play().catch(() => undefined)
}

function seek(seconds: number): void {
  position.value = Math.max(0, Math.min(duration.value, seconds))
  // Before anything has loaded, the place is only noted.
  if (audio.value?.readyState) audio.value.currentTime = position.value
}

function nextSpeed(): void {
  speed.value = SPEEDS[SPEEDS.indexOf(speed.value) + 1] ?? 1
  if (audio.value) audio.value.playbackRate = speed.value
}

function fail(): void {
  failed.value = true
  playing.value = false
}

watch(
  () => online,
  () => (failed.value = false),
)
onBeforeUnmount(() => unload(audio.value))
</script>

<template>
  <FileFrame role="group" :aria-label="name">
    <template #start>
      <button
        type="button"
        class="play"
        :aria-label="t(playing ? 'pause' : 'play', { name })"
        :aria-busy="progress !== null"
        @click="progress === null && toggle()"
      >
        <component :is="playing ? Pause : Play" :size="16" fill="currentColor" aria-hidden="true" />
      </button>
    </template>
    <div class="heading">
      <FileName :file />
      <span class="fine clock">{{ clock }}</span>
    </div>
    <span v-if="failed" class="failed truncate" role="alert">
      {{ t(online ? 'play_failed' : 'play_offline') }}
    </span>
    <progress
      v-else-if="progress !== null"
      :value="progress"
      :aria-label="t('fetching', { name })"
    />
    <input
      v-else
      type="range"
      step="any"
      :max="duration"
      :value="position"
      :style="{ '--played': `${(100 * position) / (duration || 1)}%` }"
      :aria-label="t('seek', { name })"
      :aria-valuetext="clock"
      @input="seek(($event.target as HTMLInputElement).valueAsNumber)"
      @keydown.left.prevent.stop="seek(position - KEY_STEP_SECONDS)"
      @keydown.right.prevent.stop="seek(position + KEY_STEP_SECONDS)"
    />
    <audio
      ref="audio"
      :src
      preload="none"
      @play="(playAlone($event), (playing = true))"
      @pause="playing = false"
      @ended="position = 0"
      @error="fail"
      @loadedmetadata="position > 0 && seek(position)"
      @durationchange="measured = audio?.duration ?? NaN"
      @timeupdate="audio?.readyState && !audio.ended && (position = audio.currentTime)"
    />
    <template #end>
      <button
        v-if="file.voice"
        type="button"
        class="speed caption"
        :aria-label="t('change_speed', { speed })"
        @click="nextSpeed"
      >
        {{ t('speed', { speed }) }}
      </button>
      <slot />
    </template>
  </FileFrame>
</template>

<style scoped>
.play {
  display: grid;
  flex: none;
  place-items: center;
  inline-size: 40px;
  block-size: 40px;
  border-radius: 50%;
  background: var(--accent-fill);
  color: var(--on-fill);
}
.heading {
  display: flex;
  align-items: baseline;
  justify-content: space-between;
  gap: 8px;
}
.clock {
  flex: none;
  font-variant-numeric: tabular-nums;
}
input,
.failed {
  block-size: 18px;
}
input {
  inline-size: 100%;
  background: linear-gradient(to right, var(--accent) var(--played), var(--line-medium) 0) center /
    100% 4px no-repeat;
  cursor: pointer;
  appearance: none;
  direction: ltr;
}
input::-webkit-slider-thumb {
  inline-size: 12px;
  block-size: 12px;
  border-radius: 50%;
  background: var(--accent);
  appearance: none;
}
.failed {
  color: var(--danger);
  font-size: var(--text-xs);
}
.speed {
  flex: none;
  inline-size: 36px;
  block-size: 24px;
  margin-inline-end: -6px;
  border-radius: var(--radius-sm);
  background: var(--hover);
  text-align: center;
}
progress {
  block-size: 4px;
  margin-block: 7px;
}
</style>
