<script setup lang="ts">
import { Bell, BellOff } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import UiIconButton from '../ui/UiIconButton.vue'
import UiMenu from '../ui/UiMenu.vue'
import { alertItems } from './alerts'
import { t } from './words'

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()

const muted = computed(() => account.badges[channel.id]?.muted)
const silent = computed(() => muted.value || account.memberships[channel.id]?.notify === 'none')
</script>

<template>
  <UiMenu :items="alertItems(account, channel.id)" align="end">
    <UiIconButton :icon="silent ? BellOff : Bell" :label="t(muted ? 'alertsMuted' : 'alerts')" />
  </UiMenu>
</template>
