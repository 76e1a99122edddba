<script setup lang="ts">
import { useEventListener } from '@vueuse/core'
import { Upload } from 'lucide-vue-next'
import { computed, ref, useTemplateRef } from 'vue'
import { layers } from '../ui/layers'
import { toast } from '../ui/toasts'
import { formatBytes } from '../ui/wording'
import type { Attachments } from './attachments'
import { shownName } from './names'
import { t } from './words'

const { attachments } = defineProps<{ attachments: Attachments }>()

const AREA = '[data-drop-area]'
const anchor = useTemplateRef<HTMLElement>('anchor')
/** Where the area lies, while files hover over it. */
const covered = ref<DOMRect | null>(null)

const place = computed(() => {
  const { top = 0, left = 0, width = 0, height = 0 } = covered.value ?? {}
  return { top: `${top}px`, left: `${left}px`, width: `${width}px`, height: `${height}px` }
})
const limits = computed(() => {
  const { files_per_message, upload_bytes } = attachments.limits
  return t('drop_limits', { files: files_per_message, size: formatBytes(upload_bytes) })
})

function areaOf(target: EventTarget | null): Element | null {
  return target instanceof Element && layers.length === 0 ? target.closest(AREA) : null
}

function ownArea(target: EventTarget | null): Element | null {
  const area = areaOf(target)
  return area === anchor.value?.closest(AREA) ? area : null
}

useEventListener(window, ['dragenter', 'dragover'], (event) => {
  if (!event.dataTransfer?.types.includes('Files')) return
  // Everywhere, since a browser's own answer to a dropped file is to open it.
  event.preventDefault()
  event.dataTransfer.dropEffect = areaOf(event.target) ? 'copy' : 'none'
  covered.value = ownArea(event.target)?.getBoundingClientRect() ?? null
})
useEventListener(window, 'dragleave', (event) => {
  if (!ownArea(event.relatedTarget)) covered.value = null
})
useEventListener(window, 'drop', (event) => {
  covered.value = null
  if (!event.dataTransfer?.types.includes('Files')) return
  event.preventDefault()
  if (!ownArea(event.target)) return
  const files = [...event.dataTransfer.items].flatMap((item) => {
    const file = item.getAsFile()
    if (!file || !item.webkitGetAsEntry()?.isDirectory) return file ?? []
    toast(t('folder', { name: shownName(file) }), 'danger')
    return []
  })
  attachments.add(files)
})
</script>

<template>
  <span ref="anchor" hidden />
  <Teleport v-if="covered" to="body">
    <div class="cover" :style="place">
      <div class="target arriving" role="status">
        <Upload :size="30" aria-hidden="true" />
        <strong>{{ t('drop_title') }}</strong>
        <span class="fine">{{ limits }}</span>
      </div>
    </div>
  </Teleport>
</template>

<style scoped>
.cover {
  position: fixed;
  z-index: 10;
  display: grid;
  padding: 12px;
  background: var(--surface);
  opacity: 0.95;
  pointer-events: none;
}
.target {
  display: grid;
  place-content: center;
  justify-items: center;
  gap: 6px;
  border: 2px dashed var(--accent);
  border-radius: var(--radius-lg);
  background: var(--accent-soft);
  color: var(--accent);
  font-size: var(--text-lg);
}
</style>
