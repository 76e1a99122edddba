<script setup lang="ts">
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { OutboxEntry, Upload } from '../../client/view'
import { send } from '../bridge/commands'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import { formatBytes } from '../ui/wording'
import FileEmblem from './FileEmblem.vue'
import FileFrame from './FileFrame.vue'
import FileName from './FileName.vue'
import { shownName } from './names'
import { t } from './words'

const { account, entry } = defineProps<{ account: AccountView; entry: OutboxEntry }>()

const weight = ({ size, preview }: Upload): number => size + (preview?.size ?? 0)

/** Files go in order, so the whole entry's progress tells each one's. */
const rows = computed(() => {
  const uploads = entry.uploads ?? []
  const progress = account.progress[entry.client_id]
  let left = (progress ?? 0) * uploads.reduce((sum, upload) => sum + weight(upload), 0)
  return uploads.map((upload) => {
    const part = Math.max(0, Math.min(1, left / (weight(upload) || 1)))
    left -= weight(upload)
    return { upload, part, note: noteOn(upload, progress === undefined ? null : part) }
  })
})

function noteOn({ size }: Upload, part: number | null): string {
  const total = formatBytes(size)
  if (entry.failure) return total
  if (account.status.state !== 'online') return t('waiting_offline')
  if (part === null) return t('waiting')
  return t('progress', { done: formatBytes(Math.round(part * size)), total })
}

function cancel(): void {
  attempt(send('outbox.discard', { account_id: account.id, client_id: entry.client_id }))
}
</script>

<template>
  <div v-if="rows.length > 0" class="pending">
    <FileFrame v-for="{ upload, part, note } in rows" :key="upload.upload_id">
      <template #start><FileEmblem :type="upload.type" /></template>
      <FileName :file="upload" />
      <span class="fine" aria-live="off">{{ note }}</span>
      <progress
        v-if="!entry.failure"
        :value="part"
        :aria-label="t('uploading', { name: shownName(upload) })"
      />
    </FileFrame>
    <UiButton v-if="!entry.failure" kind="link" small @click="cancel">
      {{ t('cancel_upload') }}
    </UiButton>
  </div>
</template>

<style scoped>
.pending {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  justify-items: start;
  gap: 6px;
  padding-block: 4px;
  font-variant-numeric: tabular-nums;
}
progress {
  block-size: 4px;
  margin-block-start: 3px;
}
</style>
