<script setup lang="ts">
import { LogOut, Trash2 } from 'lucide-vue-next'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { request } from '../bridge/commands'
import { allowed } from '../people/roles'
import { askFirst } from '../ui/confirm'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiSection from '../ui/UiSection.vue'
import { titleOf } from './conversations'
import { t } from './words'

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()
const kind = channel.kind === 'group' ? 'Group' : 'Channel'

function leave(): void {
  const work = (): Promise<unknown> =>
    request(account.id, 'channel.leave', { channel_id: channel.id })
  if (channel.kind === 'public') return attempt(work())
  askFirst({
    title: t('leaveAsk', { title: titleOf(account, channel) }),
    text: t(channel.member_ids.length > 1 ? `leave${kind}Text` : `leave${kind}Last`),
    verb: t('leave'),
    work,
  })
}

function remove(): void {
  askFirst({
    title: t('deleteAsk', { title: titleOf(account, channel) }),
    text: t(`delete${kind}Text`),
    verb: t('delete'),
    work: () => request(account.id, 'channel.delete', { channel_id: channel.id }),
  })
}
</script>

<template>
  <UiSection :title="t(`doneWith${kind}`)">
    <div class="cluster">
      <UiButton :icon="LogOut" @click="leave">{{ t(`leave${kind}`) }}</UiButton>
      <UiButton
        v-if="allowed(account, 'manage_channels', channel)"
        :icon="Trash2"
        @click="remove"
        >{{ t(`delete${kind}`) }}</UiButton
      >
    </div>
  </UiSection>
</template>
