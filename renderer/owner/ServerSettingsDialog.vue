<script setup lang="ts">
import { Mail, SlidersHorizontal, Users } from 'lucide-vue-next'
import type { AccountView } from '../../client/bridge'
import { closeDialog } from '../shell/dialogs'
import UiDialog from '../ui/UiDialog.vue'
import UiTabs from '../ui/UiTabs.vue'
import MailSettings from './MailSettings.vue'
import MemberSettings from './MemberSettings.vue'
import ServerOverview from './ServerOverview.vue'

defineProps<{ account: AccountView }>()

const tabs = [
  { name: 'overview', label: 'Overview', icon: SlidersHorizontal },
  { name: 'members', label: 'Members', icon: Users },
  { name: 'mail', label: 'Mail', icon: Mail },
]
</script>

<template>
  <UiDialog title="Server settings" wide @close="closeDialog">
    <UiTabs label="Server settings" :tabs first="overview">
      <template #overview><ServerOverview :account /></template>
      <template #members><MemberSettings :account /></template>
      <template #mail><MailSettings :account /></template>
    </UiTabs>
  </UiDialog>
</template>
