<script setup lang="ts">
import { computed, shallowRef, useTemplateRef, watch } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import type { Message } from '../../protocol/messages'
import { barrierOf } from '../composer/barrier'
import BarrierLine from '../composer/BarrierLine.vue'
import { useCountdown } from '../composer/countdown'
import MessageComposer from '../composer/MessageComposer.vue'
import { onMessages } from '../messages/lookup'
import TypingLine from '../typing/TypingLine.vue'
import { touch } from '../ui/screen'
import { newerCopy } from './history'
import MessageTimeline from './MessageTimeline.vue'
import type { ThreadPlace } from './source'

const { account, channel } = defineProps<{
  account: AccountView
  channel: Channel
  thread?: ThreadPlace
  root?: Message
}>()
const timeline = useTemplateRef<{ afterSending: () => void; editLast: () => void }>('timeline')
const composer = useTemplateRef<{ focus: () => void }>('composer')
const replyTo = shallowRef<Message>()

const silenceEnd = computed(() => account.me.sanction?.until ?? 0)
const silenceLeft = useCountdown(() => silenceEnd.value)
const barrier = computed(() => barrierOf(account, channel, silenceEnd.value - silenceLeft.value))
const wasBarred = shallowRef(false)
watch(barrier, (now) => (wasBarred.value ||= now !== null), { immediate: true })

// On a touch screen it would raise a keyboard that nobody asked for.
function focus(): void {
  if (!touch.value) composer.value?.focus()
}

function reply(message: Message): void {
  replyTo.value = message
  composer.value?.focus()
}

function afterSending(): void {
  replyTo.value = undefined
  timeline.value?.afterSending()
}

onMessages(account.id, channel.id, (messages) => {
  for (const message of messages) {
    if (message.id !== replyTo.value?.id) continue
    replyTo.value = message.deleted ? undefined : newerCopy(replyTo.value, message)
  }
})

watch(
  () => channel.cleared_seq,
  () => (replyTo.value = undefined),
)

defineExpose({ focus })
</script>

<template>
  <div class="conversation" data-drop-area>
    <MessageTimeline
      ref="timeline"
      :key="channel.cleared_seq ?? 0"
      :account
      :channel
      :thread
      :root
      @reply="reply"
      @leave="focus"
    />
    <TypingLine :account :channel :thread-id="thread?.id" />
    <BarrierLine v-if="barrier" :account :barrier />
    <MessageComposer
      v-else
      ref="composer"
      :account
      :channel
      :thread
      :reply-to
      :returning="wasBarred"
      @sent="afterSending"
      @cancel-reply="replyTo = undefined"
      @edit-last="timeline?.editLast()"
    />
  </div>
</template>

<style scoped>
.conversation {
  position: relative;
  display: flex;
  flex: 1;
  flex-direction: column;
  min-inline-size: 0;
  min-block-size: 0;
}
</style>
