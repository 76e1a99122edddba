<script setup lang="ts">
import ChannelEmblem from '../channels/ChannelEmblem.vue'
import ChannelMarks from '../channels/ChannelMarks.vue'
import PersonAvatar from '../people/PersonAvatar.vue'
import UiBadge from '../ui/UiBadge.vue'
import type { Place } from './places'
import { t } from './words'

defineProps<{ place: Place; withServer: boolean }>()
</script>

<template>
  <li role="option">
    <PersonAvatar
      v-if="place.kind === 'person'"
      :account="place.account"
      :user-id="place.user.id"
      :size="24"
      show-presence
    />
    <ChannelEmblem v-else :account="place.account" :channel="place.channel" :size="24" />
    <bdi class="truncate" :class="{ unread: place.unread }">{{ place.title }}</bdi>
    <bdi v-if="place.kind === 'person' && place.user.display_name" class="fine truncate">
      {{ t('handle', { name: place.user.username }) }}
    </bdi>
    <ChannelMarks v-if="place.kind === 'channel'" :channel="place.channel" />
    <span v-if="place.unread" class="unseen">{{ t('unread', { count: place.unread }) }}</span>
    <UiBadge v-if="place.urgent" :count="place.urgent" />
    <span class="gap" />
    <span v-if="place.kind === 'channel' && !place.listed" class="join caption">{{
      t('join')
    }}</span>
    <bdi v-if="withServer" class="fine truncate">{{ place.account.server.name }}</bdi>
  </li>
</template>

<style scoped>
li {
  position: relative;
  display: flex;
  align-items: center;
  gap: 10px;
  block-size: var(--control);
  padding-inline: 10px;
  border-radius: var(--radius);
  cursor: pointer;
}
li[aria-selected='true'] {
  --behind: var(--accent-soft);
  background: var(--accent-soft);
}
.unread {
  font-weight: 660;
}
.gap {
  flex: 1;
}
.join {
  padding: 1px 8px;
  border: 1px solid var(--line-medium);
  border-radius: var(--radius-lg);
}
</style>
