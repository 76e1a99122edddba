<script setup lang="ts">
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import type { Shelf } from '../channels/arrangement'
import type { Dragging } from '../channels/dragging'
import VoiceChannel from '../rooms/VoiceChannel.vue'
import ConversationLink from './ConversationLink.vue'

defineProps<{
  account: AccountView
  label: string
  shelf: Shelf
  /** Those of the shelf's channels that are shown. */
  channels: Channel[]
  dragging: Dragging
}>()
</script>

<template>
  <ul v-if="channels.length" :aria-label="label">
    <component
      :is="channel.voice ? VoiceChannel : ConversationLink"
      v-for="channel in channels"
      :key="channel.id"
      :account
      :channel
      v-bind="dragging.channel(shelf, channel)"
    />
  </ul>
</template>
