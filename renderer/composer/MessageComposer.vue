<script setup lang="ts">
import { SendHorizontal } from 'lucide-vue-next'
import { computed, onMounted, useTemplateRef, watch } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import type { Message } from '../../protocol/messages'
import { titleOf } from '../channels/conversations'
import ComposerLock from '../encryption/ComposerLock.vue'
import { isEncrypted } from '../encryption/standing'
import AttachButton from '../files/AttachButton.vue'
import AttachmentTray from '../files/AttachmentTray.vue'
import DropZone from '../files/DropZone.vue'
import VoiceRecorder from '../files/VoiceRecorder.vue'
import { useNavigation } from '../shell/navigation'
import { layers } from '../ui/layers'
import { narrow, touch } from '../ui/screen'
import { mayAdd } from './barrier'
import CommandNote from './CommandNote.vue'
import { useComposing } from './composing'
import EmojiButton from './EmojiButton.vue'
import { isBare } from './keys'
import LengthCounter from './LengthCounter.vue'
import LiveSign from './LiveSign.vue'
import { pauseIn } from './pace'
import ReplyBar from './ReplyBar.vue'
import SlowSign from './SlowSign.vue'
import { t } from './words'
import WritingBox from './WritingBox.vue'

const { account, channel, thread, replyTo, returning } = defineProps<{
  account: AccountView
  channel: Channel
  thread?: { id: string; seq: number }
  replyTo?: Message
  /** It takes the place of a barrier, at a moment that the person did not choose. */
  returning: boolean
}>()
const emit = defineEmits<{ sent: []; 'cancel-reply': []; 'edit-last': [] }>()

const navigation = useNavigation()
const box = useTemplateRef<InstanceType<typeof WritingBox>>('box')
const recorder = useTemplateRef<InstanceType<typeof VoiceRecorder>>('recorder')
const label = computed(() =>
  thread ? t('reply_in_thread') : t('message_to', { title: titleOf(account, channel) }),
)
const { text, left, sendable, wait, note, attachments, typing, submit } = useComposing(
  { account: () => account, channel: () => channel, thread },
  () => replyTo,
  () => emit('sent'),
)

const mayAttach = computed(() => mayAdd(account, 'attach', channel))
const pause = computed(() => pauseIn(account, channel))

function focus(): void {
  box.value?.focus()
}

// A conversation opened from a dialog can take the focus only once the dialog has gone.
onMounted(() => {
  if (narrow.value || touch.value || navigation.displaced) return
  if (returning && document.activeElement !== document.body) return
  if (layers.length) watch(() => layers.length, focus, { once: true, flush: 'post' })
  else focus()
})

/** A recording that is still running belongs to the message. */
function send(): void {
  if (recorder.value?.running) recorder.value.send()
  else submit()
}

function onTyped(): void {
  if (note.value?.failed) note.value = null
  typing.typed()
}

function onKey(event: KeyboardEvent): void {
  if (!isBare(event)) return
  if (event.key === 'ArrowUp' && text.value === '') emit('edit-last')
  else if (event.key === 'Escape' && note.value) note.value = null
  else if (event.key === 'Escape' && replyTo) emit('cancel-reply')
  else return
  event.preventDefault()
  event.stopPropagation()
}

function onPaste(event: ClipboardEvent): void {
  const { files = [], types = [] } = event.clipboardData ?? {}
  // Office programs put a picture of the copied text beside the text itself.
  if (!files.length || (types.includes('text/plain') && types.includes('text/html'))) return
  event.preventDefault()
  if (mayAttach.value) attachments.add([...files])
  else note.value = { text: t('no_files'), failed: true }
}

defineExpose({ focus })
</script>

<template>
  <div class="place">
    <form class="composer" @submit.prevent="(send(), focus())">
      <CommandNote v-if="note" :account :channel :note @dismiss="((note = null), focus())" />
      <ReplyBar
        v-if="replyTo"
        :account
        :channel
        :message="replyTo"
        @cancel="(emit('cancel-reply'), focus())"
      />
      <AttachmentTray :attachments />
      <div class="line" :class="{ bare: !mayAttach }">
        <div v-if="mayAttach" class="tools"><AttachButton :attachments /></div>
        <ComposerLock v-if="isEncrypted(account, channel.id)" />
        <WritingBox
          ref="box"
          v-model="text"
          :account
          :channel
          :label
          with-commands
          :aria-invalid="left < 0"
          @typed="onTyped"
          @submit="send"
          @key="onKey"
          @paste="onPaste"
        />
        <div class="tools">
          <EmojiButton v-if="!(narrow && recorder?.running)" @pick="box?.insert($event)" />
          <VoiceRecorder
            v-if="mayAttach"
            v-show="!narrow || !text || recorder?.running"
            ref="recorder"
            :attachments
            @recorded="focus"
            @send="submit"
          />
          <button
            class="send"
            :aria-label="t('send')"
            :title="t('send')"
            :disabled="!sendable && !recorder?.running"
            @mousedown.prevent
          >
            <SendHorizontal :size="17" aria-hidden="true" />
          </button>
        </div>
      </div>
      <SlowSign v-if="pause" :pause :wait />
      <LiveSign v-if="typing.live.value" :account-id="account.id" />
      <LengthCounter :left />
    </form>
    <DropZone v-if="mayAttach" :attachments />
  </div>
</template>

<style scoped>
.place {
  flex: none;
  padding: 0 16px 14px;
}
.composer {
  position: relative;
  border: 1px solid var(--line-medium);
  border-radius: var(--radius-lg);
  background: var(--raised);
  box-shadow: var(--shadow-sm);
}
.composer:has(textarea:focus) {
  border-color: var(--accent);
  box-shadow: 0 0 0 3px var(--accent-soft);
}
.line {
  display: flex;
  align-items: flex-end;
  padding-inline: 6px;
}
.line.bare {
  padding-inline-start: 10px;
}
.tools {
  display: flex;
  align-items: center;
  gap: 2px;
  block-size: 46px;
}
.send {
  display: grid;
  flex: none;
  place-items: center;
  inline-size: max(34px, var(--target));
  block-size: max(34px, var(--target));
  border-radius: var(--radius);
  background: var(--accent-fill);
  color: var(--on-fill);
  transition: background var(--quick);
}
[dir='rtl'] .send svg {
  scale: -1 1;
}
.send:disabled {
  background: none;
  color: var(--line-strong);
  cursor: default;
}
@media (max-width: 679px) {
  .place {
    padding: 0 8px 8px;
  }
}
@media (pointer: coarse) {
  .line {
    padding-inline: 1px;
  }
  .tools {
    gap: 0;
  }
  .send {
    border: 3px solid transparent;
    border-radius: calc(var(--radius-lg) - 1px);
    background-clip: padding-box;
  }
}
</style>
