<script setup lang="ts">
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { StoredFile } from '../../protocol/files'
import type { Message } from '../../protocol/messages'
import { kindOfFile, type FileKind } from '../../protocol/text/file-kinds'
import { formatBytes } from '../ui/wording'
import FileEmblem from './FileEmblem.vue'
import FileFrame from './FileFrame.vue'
import FileName from './FileName.vue'
import PictureTile from './PictureTile.vue'
import SaveButton from './SaveButton.vue'
import SentAudio from './SentAudio.vue'
import { HELD_BYTES, needsBlob } from './source'
import VideoPlayer from './VideoPlayer.vue'
import { viewed } from './viewer'
import { t } from './words'

const { account, message } = defineProps<{ account: AccountView; message: Message }>()

function isTooLargeToHold(file: StoredFile): boolean {
  return needsBlob(file) && file.size > HELD_BYTES && kindOfFile(file.type) !== 'other'
}

function noteOn(file: StoredFile): string {
  const size = formatBytes(file.size)
  if (!isTooLargeToHold(file)) return size
  return t('too_large_to_hold', { size, limit: formatBytes(HELD_BYTES) })
}

function shownAs(file: StoredFile): FileKind {
  if (isTooLargeToHold(file)) return 'other'
  const kind = kindOfFile(file.type)
  if (kind === 'audio') return kind
  if (!account.me.settings.show_pictures) return 'other'
  // Nobody downloads a large picture just by scrolling past it.
  const heavy = !file.preview_id && file.size > account.limits.picture_bytes
  return kind === 'image' && heavy ? 'other' : kind
}

const files = computed(() =>
  (message.files ?? []).map((file): StoredFile =>
    message.encrypted ? { ...file, sealed: true } : file,
  ),
)
const pictures = computed(() => files.value.filter((file) => shownAs(file) === 'image'))
const others = computed(() => files.value.filter((file) => shownAs(file) !== 'image'))
const columns = computed(() => ([2, 4].includes(pictures.value.length) ? 2 : 3))

function view(index: number): void {
  viewed.value = { accountId: account.id, message, pictures: pictures.value, index }
}
</script>

<template>
  <div class="files">
    <div
      v-if="pictures.length > 0"
      :class="pictures.length > 1 ? 'mosaic' : 'single'"
      :style="{ '--columns': columns }"
    >
      <PictureTile
        v-for="(file, index) in pictures"
        :key="file.id"
        :account
        :file
        :tiled="pictures.length > 1"
        @view="view(index)"
      />
    </div>
    <template v-for="file in others" :key="file.id">
      <VideoPlayer v-if="shownAs(file) === 'video'" :account :file />
      <SentAudio v-else-if="shownAs(file) === 'audio'" :account :file />
      <FileFrame v-else>
        <template #start><FileEmblem :type="file.type" /></template>
        <FileName :file />
        <span class="fine">{{ noteOn(file) }}</span>
        <template #end><SaveButton :account-id="account.id" :file /></template>
      </FileFrame>
    </template>
  </div>
</template>

<style scoped>
.files {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 6px;
  padding-block: 4px;
}
.mosaic {
  display: grid;
  grid-template-columns: repeat(var(--columns), minmax(0, 1fr));
  gap: 4px;
  max-inline-size: 480px;
}
</style>
