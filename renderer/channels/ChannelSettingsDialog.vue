<script setup lang="ts">
import { KeyRound, ShieldCheck, SlidersHorizontal } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { allowed } from '../people/roles'
import { knowsRoles } from '../roles/standing'
import { closeDialog } from '../shell/dialogs'
import UiDialog from '../ui/UiDialog.vue'
import UiTabs from '../ui/UiTabs.vue'
import ChannelAccess from './ChannelAccess.vue'
import ChannelOverrides from './ChannelOverrides.vue'
import ChannelOverview from './ChannelOverview.vue'
import { t } from './words'

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()

const tabs = [
  { name: 'overview', label: t('overview'), icon: SlidersHorizontal },
  { name: 'access', label: t('access'), icon: KeyRound },
  { name: 'permissions', label: t('permissions'), icon: ShieldCheck },
]
const managing = computed(() => knowsRoles(account) && allowed(account, 'manage_channels', channel))
</script>

<template>
  <UiDialog :title="t('settingsFor', { name: channel.name })" :wide="managing" @close="closeDialog">
    <UiTabs v-if="managing" :label="t('settings')" :tabs first="overview">
      <template #overview><ChannelOverview :account :channel /></template>
      <template #access><ChannelAccess :account :channel /></template>
      <template #permissions><ChannelOverrides :account :channel /></template>
    </UiTabs>
    <ChannelOverview v-else :account :channel />
  </UiDialog>
</template>
