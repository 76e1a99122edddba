<script setup lang="ts">
import { LogOut, Trash2 } from 'lucide-vue-next'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { request } from '../bridge/commands'
import { mayManage } from '../people/roles'
import { askFirst } from '../ui/confirm'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiSection from '../ui/UiSection.vue'

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()

function leave(): void {
  const work = (): Promise<unknown> =>
    request(account.id, 'channel.leave', { channel_id: channel.id })
  if (channel.kind === 'public') return attempt(work())
  askFirst({
    title: `Leave #${channel.name}?`,
    text:
      channel.member_ids.length > 1
        ? 'This channel is private. To come back, a member has to add you again.'
        : 'You are its last member, so the channel and its messages will be deleted.',
    verb: 'Leave',
    work,
  })
}

function remove(): void {
  askFirst({
    title: `Delete #${channel.name}?`,
    text: 'The channel and all its messages are deleted for everyone. This cannot be undone.',
    verb: 'Delete',
    work: () => request(account.id, 'channel.delete', { channel_id: channel.id }),
  })
}
</script>

<template>
  <UiSection title="Done with this channel?">
    <div class="cluster">
      <UiButton :icon="LogOut" @click="leave">Leave channel</UiButton>
      <UiButton v-if="mayManage(account, channel)" :icon="Trash2" @click="remove"
        >Delete channel</UiButton
      >
    </div>
  </UiSection>
</template>
