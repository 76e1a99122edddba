<script setup lang="ts">
import { usePreferredReducedMotion } from '@vueuse/core'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { StoredFile } from '../../protocol/files'
import { placeOf } from './layout'
import { useLoad } from './loading'
import LoadTrouble from './LoadTrouble.vue'
import { shownName } from './names'
import { previewOf, usePicture } from './source'
import { t } from './words'

const { account, file } = defineProps<{
  account: AccountView
  file: StoredFile
  /** One of several, which are all cut to the same shape. */
  tiled: boolean
}>()
const emit = defineEmits<{ view: [] }>()

const motion = usePreferredReducedMotion()
const online = computed(() => account.status.state === 'online')
const load = useLoad(() => online.value)
const shown = computed(() => {
  const small = file.size <= account.limits.picture_bytes
  const animated = file.type === 'image/gif' && small && motion.value !== 'reduce'
  return animated ? file : (previewOf(file) ?? file)
})
const src = usePicture(
  () => account.id,
  () => shown.value,
  load,
)
</script>

<template>
  <div class="picture" :class="{ tiled }" :style="tiled ? undefined : placeOf(file)" data-picture>
    <LoadTrouble
      v-if="load.failed"
      :online
      :text="t(online ? 'load_failed' : 'load_offline')"
      @retry="load.retry"
    />
    <button
      v-else
      type="button"
      :aria-label="t('view', { name: shownName(file) })"
      :title="shownName(file)"
      @click="emit('view')"
    >
      <img
        v-if="src"
        :key="load.attempt"
        :src
        alt=""
        loading="lazy"
        decoding="async"
        draggable="false"
        @error="load.failed = true"
      />
    </button>
  </div>
</template>

<style scoped>
.picture {
  position: relative;
  overflow: hidden;
  max-inline-size: 100%;
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: var(--hover);
}
.tiled {
  aspect-ratio: 4 / 3;
}
.picture > *,
img {
  position: absolute;
  inset: 0;
  inline-size: 100%;
  block-size: 100%;
}
button {
  cursor: zoom-in;
}
.picture:has(> button:focus-visible) {
  outline: 2px solid var(--accent);
  outline-offset: 2px;
}
img {
  object-fit: scale-down;
}
.tiled img {
  object-fit: cover;
}
</style>
