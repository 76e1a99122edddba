<script setup lang="ts">
import { QrCode } from 'lucide-vue-next'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import UiButton from '../ui/UiButton.vue'
import { inviteAudience, mayInviteAudience } from './audience'
import { t } from './words'

defineProps<{ account: AccountView; channel: Channel }>()
</script>

<template>
  <UiButton
    v-if="mayInviteAudience(account, channel)"
    small
    :icon="QrCode"
    @click="inviteAudience(channel)"
  >
    {{ t('invite_audience') }}
  </UiButton>
</template>
