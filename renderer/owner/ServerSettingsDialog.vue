<script setup lang="ts">
import { Mail, SlidersHorizontal, Users } from 'lucide-vue-next'
import type { AccountView } from '../../client/bridge'
import { closeDialog } from '../shell/dialogs'
import UiDialog from '../ui/UiDialog.vue'
import UiTabs from '../ui/UiTabs.vue'
import MailSettings from './MailSettings.vue'
import MemberSettings from './MemberSettings.vue'
import ServerOverview from './ServerOverview.vue'
import { t } from './words'

defineProps<{ account: AccountView }>()

const tabs = [
  { name: 'overview', label: t('overview'), icon: SlidersHorizontal },
  { name: 'members', label: t('members'), icon: Users },
  { name: 'mail', label: t('mail'), icon: Mail },
]
</script>

<template>
  <UiDialog :title="t('title')" wide @close="closeDialog">
    <UiTabs :label="t('title')" :tabs first="overview">
      <template #overview><ServerOverview :account /></template>
      <template #members><MemberSettings :account /></template>
      <template #mail><MailSettings :account /></template>
    </UiTabs>
  </UiDialog>
</template>
