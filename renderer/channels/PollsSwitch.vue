<script setup lang="ts">
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { request } from '../bridge/commands'
import { attempt } from '../ui/toasts'
import UiSwitch from '../ui/UiSwitch.vue'
import { t } from './words'

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()

function set(polls_enabled: boolean): void {
  attempt(request(account.id, 'channel.update', { channel_id: channel.id, polls_enabled }))
}
</script>

<template>
  <UiSwitch
    :label="t('polls')"
    :hint="t('pollsHint')"
    :model-value="channel.polls_enabled"
    @update:model-value="set"
  />
</template>
