<script setup lang="ts">
import { Eraser, LogOut, Trash2 } from 'lucide-vue-next'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { confirmIdentity } from '../account/confirming'
import { request } from '../bridge/commands'
import { allowed } from '../people/roles'
import { knowsRoles } from '../roles/standing'
import { askFirst } from '../ui/confirm'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiSection from '../ui/UiSection.vue'
import { askToClear, mayClear } from './clearing'
import { titleOf } from './conversations'
import { t } from './words'

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()
const kind = channel.kind === 'group' ? 'Group' : 'Channel'

/** Null where leaving loses nothing. */
function costOfLeaving(): string | null {
  const vanishes = channel.kind !== 'public' || (channel.temporary && !channel.voice)
  if (vanishes && channel.member_ids.length <= 1) return t(`leave${kind}Last`)
  if (channel.kind !== 'public') return t(`leave${kind}Text`)
  return channel.locked ? t('leaveLocked') : null
}

function leave(): void {
  const work = (): Promise<unknown> =>
    request(account.id, 'channel.leave', { channel_id: channel.id })
  const text = costOfLeaving()
  if (!text) return attempt(work())
  askFirst({
    title: t('leaveAsk', { title: titleOf(account, channel) }),
    text,
    verb: t('leave'),
    work,
  })
}

function remove(): void {
  askFirst({
    title: t('deleteAsk', { title: titleOf(account, channel) }),
    text: t(`delete${kind}Text`),
    verb: t('delete'),
    async work() {
      const { id: channel_id, created_by } = channel
      if (created_by !== account.me.id && knowsRoles(account)) await confirmIdentity(account.id)
      await request(account.id, 'channel.delete', { channel_id })
    },
  })
}
</script>

<template>
  <UiSection
    v-if="!channel.permanent || mayClear(account, channel)"
    :title="t(channel.permanent ? 'tidy' : `doneWith${kind}`)"
  >
    <div class="cluster">
      <UiButton v-if="!channel.permanent" :icon="LogOut" @click="leave">{{
        t(`leave${kind}`)
      }}</UiButton>
      <UiButton
        v-if="mayClear(account, channel)"
        :icon="Eraser"
        @click="askToClear(account, channel)"
        >{{ t('clearChannel') }}</UiButton
      >
      <UiButton
        v-if="!channel.permanent && allowed(account, 'manage_channels', channel)"
        :icon="Trash2"
        @click="remove"
        >{{ t(`delete${kind}`) }}</UiButton
      >
    </div>
  </UiSection>
</template>
