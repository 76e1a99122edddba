<script setup lang="ts">
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { switchPolls } from '../polls/moderating'
import { attempt } from '../ui/toasts'
import UiSwitch from '../ui/UiSwitch.vue'
import { t } from './words'

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()
</script>

<template>
  <UiSwitch
    :label="t('polls')"
    :hint="t('pollsHint')"
    :model-value="channel.polls_enabled"
    @update:model-value="attempt(switchPolls(account.id, channel, $event))"
  />
</template>
