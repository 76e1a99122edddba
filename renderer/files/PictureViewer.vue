<script setup lang="ts">
import { ChevronLeft, ChevronRight, Shrink, X, ZoomIn, ZoomOut } from 'lucide-vue-next'
import { computed, ref, useTemplateRef, watch } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { StoredFile } from '../../protocol/files'
import type { Message } from '../../protocol/messages'
import { useMessage } from '../messages/lookup'
import { useLayer } from '../ui/layers'
import { toast } from '../ui/toasts'
import UiIconButton from '../ui/UiIconButton.vue'
import { formatBytes } from '../ui/wording'
import FileName from './FileName.vue'
import SaveButton from './SaveButton.vue'
import { save } from './saving'
import { t } from './words'
import ZoomedPicture from './ZoomedPicture.vue'

const { account, message, pictures, first } = defineProps<{
  account: AccountView
  message: Message
  pictures: StoredFile[]
  first: number
}>()
const emit = defineEmits<{ close: [] }>()

const ZOOM_STEP = 1.5
const MOST_ZOOM = 16

const dialog = useTemplateRef<HTMLDialogElement>('dialog')
const index = ref(first)
/** 1 fits the window. */
const zoom = ref(1)
const file = computed(() => pictures[index.value]!)

function step(by: number): void {
  index.value = (index.value + by + pictures.length) % pictures.length
  zoom.value = 1
}

function magnify(factor: number): void {
  zoom.value = Math.max(1, Math.min(MOST_ZOOM, zoom.value * factor))
}

function onKey(event: KeyboardEvent): void {
  const plain: Record<string, (() => void) | undefined> = {
    '+': () => magnify(ZOOM_STEP),
    '=': () => magnify(ZOOM_STEP),
    '-': () => magnify(1 / ZOOM_STEP),
    '0': () => magnify(0),
    // In a zoomed picture the arrows scroll.
    ArrowLeft: zoom.value === 1 ? () => step(-1) : undefined,
    ArrowRight: zoom.value === 1 ? () => step(1) : undefined,
  }
  const saves = event.key === 's' ? () => save(account.id, file.value) : undefined
  const act = event.ctrlKey || event.metaKey ? saves : plain[event.key]
  if (!act) return
  event.preventDefault()
  act()
}

useLayer(dialog)

const source = useMessage(() => account, message.channel_id, message.seq, message)
watch(source, (now) => {
  if (now.state !== 'missing' && !now.message?.deleted) return
  emit('close')
  toast(t('viewed_deleted'))
})
</script>

<template>
  <dialog
    ref="dialog"
    :aria-label="t('viewer')"
    @cancel.prevent="emit('close')"
    @keydown.stop="onKey"
  >
    <div class="bar">
      <div class="about" aria-live="polite">
        <FileName :file />
        <span class="fine">{{ formatBytes(file.size) }}</span>
        <span v-if="pictures.length > 1" class="fine">
          {{ t('position', { index: index + 1, total: pictures.length }) }}
        </span>
      </div>
      <UiIconButton :icon="ZoomOut" :label="t('zoom_out')" @click="magnify(1 / ZOOM_STEP)" />
      <UiIconButton :icon="ZoomIn" :label="t('zoom_in')" @click="magnify(ZOOM_STEP)" />
      <UiIconButton :icon="Shrink" :label="t('zoom_fit')" @click="magnify(0)" />
      <SaveButton :account-id="account.id" :file />
      <UiIconButton :icon="X" :label="t('close')" @click="emit('close')" />
    </div>
    <ZoomedPicture :account :file :zoom @magnify="magnify" @close="emit('close')" />
    <template v-if="pictures.length > 1">
      <UiIconButton
        class="step back"
        :icon="ChevronLeft"
        :label="t('previous')"
        @click="step(-1)"
      />
      <UiIconButton class="step on" :icon="ChevronRight" :label="t('next')" @click="step(1)" />
    </template>
  </dialog>
</template>

<style scoped>
/* Dark in both themes, as pictures look best. */
dialog[open] {
  --text: #efeae0;
  --muted: #c4bdb0;
  --accent: #7dd0c0;
  --danger: #f79b8d;
  --raised: #2c2a27;
  --line: #383530;
  --hover: rgb(255 255 255 / 14%);
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
  inline-size: 100%;
  max-inline-size: none;
  block-size: 100%;
  max-block-size: none;
  padding: 0;
  border: 0;
  background: #121211;
  color: var(--text);
}
.bar,
.about {
  display: flex;
  align-items: center;
}
.bar {
  gap: 4px;
  block-size: var(--bar-height);
  padding-inline: 18px 10px;
}
.about {
  flex: 1;
  gap: 12px;
  min-inline-size: 0;
  white-space: nowrap;
}
dialog > .step {
  position: absolute;
  inset-block-start: 50%;
  inline-size: 40px;
  block-size: 40px;
  border-radius: 50%;
  background: #34322e;
}
.back {
  inset-inline-start: 16px;
}
.on {
  inset-inline-end: 16px;
}
</style>
