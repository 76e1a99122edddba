<script setup lang="ts">
import { Hash, Link, Lock, UserPlus } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { titleOf } from '../channels/conversations'
import { mayInvite } from '../people/roles'
import { showDialog } from '../shell/dialogs'
import UiAvatar from '../ui/UiAvatar.vue'
import UiButton from '../ui/UiButton.vue'
import UiEmblem from '../ui/UiEmblem.vue'

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()

const title = computed(() => titleOf(account, channel))
const alone = computed(() => channel.member_ids.length === 1)
const about = computed(() => {
  if (channel.kind === 'dm') {
    return alone.value
      ? 'A place for notes to yourself.'
      : `This is the start of your conversation with ${title.value}.`
  }
  if (channel.description) return channel.description
  if (channel.permanent) return `This is ${title.value}, where everyone on the server meets.`
  return channel.kind === 'private'
    ? 'This channel is private: only people who are added can see it.'
    : 'Anyone on the server can join this channel.'
})
</script>

<template>
  <div class="intro">
    <UiAvatar v-if="channel.kind === 'dm'" :name="title" :size="52" />
    <UiEmblem v-else :icon="channel.kind === 'private' ? Lock : Hash" />
    <h2>{{ channel.permanent ? `Welcome to ${account.server.name}` : title }}</h2>
    <p class="muted" dir="auto">{{ about }}</p>
    <div v-if="alone && channel.permanent && mayInvite(account)" class="invitation">
      <p>
        <strong>It’s only you so far.</strong><br />Send one link, and the others can walk right in.
      </p>
      <UiButton kind="primary" :icon="Link" @click="showDialog('invite')"
        >Get an invite link</UiButton
      >
    </div>
    <UiButton
      v-else-if="alone && channel.kind !== 'dm' && !channel.permanent"
      class="add"
      small
      :icon="UserPlus"
      @click="showDialog('channel_settings')"
      >Add people</UiButton
    >
  </div>
</template>

<style scoped>
.intro {
  display: grid;
  justify-items: start;
  gap: 4px;
  padding: 32px 20px 4px;
  overflow-wrap: anywhere;
}
h2 {
  margin-block-start: 10px;
  font-size: var(--text-xl);
  letter-spacing: -0.02em;
}
.invitation {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  gap: 12px 28px;
  margin-block-start: 14px;
  padding: 14px 16px;
  border-radius: var(--radius-lg);
  background: var(--warning-soft);
}
.add {
  margin-block-start: 10px;
}
</style>
