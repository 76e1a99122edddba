<script setup lang="ts">
import { Phone } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import UiButton from '../ui/UiButton.vue'
import { useCall } from './call'
import { useRoom } from './room'
import { t } from './words'

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()
const { phone } = useCall()
const room = useRoom()
const begun = computed(() => channel.id in account.rooms || channel.voice)
</script>

<template>
  <UiButton
    v-if="room.place?.channel_id !== channel.id"
    small
    :kind="begun ? 'primary' : 'plain'"
    :icon="Phone"
    :aria-label="begun ? undefined : t('call_group', { name: channel.name })"
    :disabled="account.status.state !== 'online' || phone.engaged"
    @click="room.join(account.id, channel.id)"
    >{{ begun ? t('join') : t('call') }}</UiButton
  >
</template>
