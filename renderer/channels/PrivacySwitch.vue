<script setup lang="ts">
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { request } from '../bridge/commands'
import { askFirst } from '../ui/confirm'
import { toast } from '../ui/toasts'
import UiSwitch from '../ui/UiSwitch.vue'
import { t } from './words'

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()

function ask(hidden: boolean): void {
  const { id: channel_id, name, locked } = channel
  const kind = hidden ? 'private' : 'public'
  askFirst({
    title: t(`turnAsk_${kind}`, { name }),
    text: t(locked && !hidden ? 'turnText_locked' : `turnText_${kind}`),
    verb: t(`turn_${kind}`),
    async work() {
      const reply = await request(account.id, 'channel.update', { channel_id, kind })
      // An older server drops the field, and answers as if all were well.
      if (reply.channel.kind !== kind) throw new Error(t('turnOutdated'))
      toast(t(`turned_${kind}`, { name }))
    },
  })
}
</script>

<template>
  <p v-if="channel.open" class="fine">{{ t('turnOpen') }}</p>
  <UiSwitch
    v-else
    :label="t('privateChannel')"
    :hint="t('privateChannelHint')"
    :model-value="channel.kind === 'private'"
    @update:model-value="ask"
  />
</template>
