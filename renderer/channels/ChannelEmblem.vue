<script setup lang="ts">
import { Users } from 'lucide-vue-next'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { fileUrl } from '../files/url'
import PersonAvatar from '../people/PersonAvatar.vue'
import UiAvatar from '../ui/UiAvatar.vue'
import UiEmblem from '../ui/UiEmblem.vue'
import { partnerOf } from './conversations'
import { signOf } from './sign'

/** From this size up, a bare sign would look lost. */
const FRAMED_FROM = 32

defineProps<{ account: AccountView; channel: Channel; size: number }>()
</script>

<template>
  <PersonAvatar
    v-if="channel.kind === 'dm'"
    :account
    :user-id="partnerOf(account, channel)"
    :size
    show-presence
  />
  <UiAvatar
    v-else-if="channel.picture_id"
    :name="channel.name"
    :size
    :picture="fileUrl(account.id, channel.picture_id)"
  />
  <UiEmblem v-else-if="channel.kind === 'group'" :icon="Users" :size />
  <UiEmblem v-else-if="size >= FRAMED_FROM" :icon="signOf(channel)" :size />
  <span v-else class="sign" :style="{ inlineSize: `${size}px` }" aria-hidden="true">
    <component :is="signOf(channel)" :size="Math.max(16, size * 0.7)" />
  </span>
</template>

<style scoped>
.sign {
  display: grid;
  flex: none;
  place-items: center;
  opacity: 0.8;
}
</style>
