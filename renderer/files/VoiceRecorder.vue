<script setup lang="ts">
import { Square, Mic, Trash2 } from 'lucide-vue-next'
import { computed, useTemplateRef, type ComponentPublicInstance } from 'vue'
import { toast } from '../ui/toasts'
import UiIconButton from '../ui/UiIconButton.vue'
import { formatDuration } from '../ui/wording'
import type { Attachments } from './attachments'
import { LONGEST_RECORDING_MS, useRecorder } from './recording'
import { t } from './words'

const { attachments } = defineProps<{ attachments: Attachments }>()
const emit = defineEmits<{ recorded: []; send: [] }>()
const button = useTemplateRef<ComponentPublicInstance>('button')

const { recording, start, end } = useRecorder((sound, duration_ms, ending) => {
  if (ending === 'cancelled') return
  if (sound.size === 0) return toast(t('recording_empty'), 'danger')
  const file = new File([sound], `${t('voice_message')}.webm`, { type: sound.type })
  attachments.add([file], { voice: true, duration_ms })
  if (ending === 'stopped') emit('recorded')
  if (ending === 'sent') emit('send')
  if (ending === 'lost') toast(t('recording_lost'), 'danger')
  if (ending === 'limit') {
    const minutes = new Intl.NumberFormat(undefined, {
      style: 'unit',
      unit: 'minute',
      unitDisplay: 'long',
    })
    toast(t('recording_limit', { limit: minutes.format(LONGEST_RECORDING_MS / 60_000) }))
  }
})

function toggle(): void {
  if (recording.value.state !== 'idle') return end('stopped')
  const { files_per_message: limit } = attachments.limits
  if (attachments.items.length < limit) void start()
  else toast(t('too_many', { limit, count: 1 }), 'danger')
}

function cancel(event: Event): void {
  if (recording.value.state === 'idle') return
  event.stopPropagation()
  end('cancelled')
  button.value?.$el.focus()
}

defineExpose({
  running: computed(() => recording.value.state === 'recording'),
  send: (): void => end('sent'),
})
</script>

<template>
  <div
    class="recorder"
    :data-recording="recording.state === 'idle' ? undefined : ''"
    :class="recording.state"
    @keydown.esc="cancel"
  >
    <template v-if="recording.state === 'recording'">
      <UiIconButton :icon="Trash2" :label="t('cancel_recording')" @click="cancel" />
      <span role="timer" :aria-label="t('recording')">
        {{ formatDuration(recording.elapsed_ms) }}
      </span>
      <span
        class="levels"
        role="meter"
        :aria-label="t('level')"
        :aria-valuenow="Math.round(Math.max(...recording.levels) * 100)"
      >
        <i v-for="(level, index) in recording.levels" :key="index" :style="{ '--level': level }" />
      </span>
    </template>
    <UiIconButton
      ref="button"
      :icon="recording.state === 'idle' ? Mic : Square"
      :label="t(recording.state === 'idle' ? 'record' : 'stop_recording')"
      @click="toggle"
    />
  </div>
</template>

<style scoped>
.recorder {
  display: flex;
  flex: none;
  align-items: center;
  gap: 6px;
  border-radius: var(--radius);
}
.recording {
  background: var(--danger-soft);
  color: var(--danger);
  font-size: var(--text-sm);
  font-variant-numeric: tabular-nums;
  font-weight: 560;
}
.recording > button:last-child {
  color: inherit;
}
.recording > button:last-child :deep(svg) {
  scale: 0.8;
  fill: currentColor;
}
.levels {
  display: flex;
  align-items: center;
  gap: 1px;
}
i {
  inline-size: 2px;
  block-size: calc(2px + var(--level) * 18px);
  border-radius: 1px;
  background: currentColor;
}
</style>
