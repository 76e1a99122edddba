<script setup lang="ts">
import { shallowRef, useTemplateRef } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import type { Message } from '../../protocol/messages'
import MessageComposer from '../composer/MessageComposer.vue'
import { onMessages } from '../messages/lookup'
import TypingLine from '../typing/TypingLine.vue'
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

function focus(): void {
  composer.value?.focus()
}

function reply(message: Message): void {
  replyTo.value = message
  focus()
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

defineExpose({ focus })
</script>

<template>
  <div class="conversation" data-drop-area>
    <MessageTimeline ref="timeline" :account :channel :thread :root @reply="reply" @leave="focus" />
    <TypingLine :account :channel :thread-id="thread?.id" />
    <MessageComposer
      ref="composer"
      :account
      :channel
      :thread
      :reply-to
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
