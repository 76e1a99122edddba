<script setup lang="ts">
import { useFileDialog } from '@vueuse/core'
import { ImagePlus } from 'lucide-vue-next'
import { onUnmounted, shallowRef } from 'vue'
import type { AccountView } from '../../client/bridge'
import { send } from '../bridge/commands'
import { toast } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import { formatBytes } from '../ui/wording'
import CropDialog from './CropDialog.vue'
import { shownName } from './names'
import { decodePicture } from './pictures'
import { stage } from './staging'
import { t } from './words'

const { account } = defineProps<{ account: AccountView; label: string; hasPicture: boolean }>()
const emit = defineEmits<{ change: [fileId: string | null] }>()

const chosen = shallowRef<ImageBitmap | null>(null)
const picker = useFileDialog({
  multiple: false,
  accept: 'image/png,image/jpeg,image/webp,image/gif,image/avif,image/bmp',
  reset: true,
})

picker.onChange((files) => void open(files?.[0]))

async function open(file: File | undefined): Promise<void> {
  if (!file) return
  const name = shownName(file)
  const { upload_bytes } = account.limits
  if (file.size > upload_bytes) {
    return toast(t('too_large', { name, limit: formatBytes(upload_bytes) }), 'danger')
  }
  try {
    chosen.value = await decodePicture(file)
  } catch {
    toast(t('not_a_picture', { name }), 'danger')
  }
}

async function upload(picture: Blob, side: number): Promise<void> {
  const upload_id = await stage(account.id, picture)
  const file = { name: 'picture.webp', type: picture.type, width: side, height: side }
  const id = await send('upload.picture', { account_id: account.id, upload_id, file })
  if (chosen.value) emit('change', id)
  close()
}

function close(): void {
  chosen.value?.close()
  chosen.value = null
}

onUnmounted(close)
</script>

<template>
  <div class="cluster" role="group" :aria-label="label">
    <UiButton small :icon="ImagePlus" @click="picker.open()">
      {{ t(hasPicture ? 'change_picture' : 'choose_picture') }}
    </UiButton>
    <UiButton v-if="hasPicture" small @click="emit('change', null)">
      {{ t('remove_picture') }}
    </UiButton>
    <Teleport v-if="chosen" to="body">
      <CropDialog :picture="chosen" :upload @close="close" />
    </Teleport>
  </div>
</template>
