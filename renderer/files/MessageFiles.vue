<script setup lang="ts">
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { StoredFile } from '../../protocol/files'
import type { Message } from '../../protocol/messages'
import { kindOfFile, type FileKind } from '../../protocol/text/file-kinds'
import { formatBytes } from '../ui/wording'
import AudioPlayer from './AudioPlayer.vue'
import FileEmblem from './FileEmblem.vue'
import FileFrame from './FileFrame.vue'
import FileName from './FileName.vue'
import PictureTile from './PictureTile.vue'
import SaveButton from './SaveButton.vue'
import { fileUrl } from './url'
import VideoPlayer from './VideoPlayer.vue'
import { viewed } from './viewer'

const { account, message } = defineProps<{ account: AccountView; message: Message }>()

function shownAs(file: StoredFile): FileKind {
  const kind = kindOfFile(file.type)
  if (kind === 'audio') return kind
  if (!account.me.settings.show_pictures) return 'other'
  // Nobody downloads a large picture just by scrolling past it.
  const heavy = !file.preview_id && file.size > account.limits.picture_bytes
  return kind === 'image' && heavy ? 'other' : kind
}

const files = computed(() => message.files ?? [])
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
      <AudioPlayer
        v-else-if="shownAs(file) === 'audio'"
        :src="fileUrl(account.id, file.id)"
        :file
        :online="account.status.state === 'online'"
      >
        <SaveButton :account-id="account.id" :file />
      </AudioPlayer>
      <FileFrame v-else>
        <template #start><FileEmblem :type="file.type" /></template>
        <FileName :file />
        <span class="fine">{{ formatBytes(file.size) }}</span>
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
