<script setup lang="ts">
import { CircleArrowUp, Info, Laptop, SlidersHorizontal, User } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView, AppView } from '../../client/bridge'
import { closeDialog } from '../shell/dialogs'
import UiDialog from '../ui/UiDialog.vue'
import UiTabs from '../ui/UiTabs.vue'
import UpdateSettings from '../updates/UpdateSettings.vue'
import AboutParlor from './AboutParlor.vue'
import AccountSettings from './AccountSettings.vue'
import DeviceList from './DeviceList.vue'
import GeneralSettings from './GeneralSettings.vue'

const { account } = defineProps<{
  view: AppView
  account: AccountView | undefined
  first: 'general' | 'account' | 'updates'
}>()

const tabs = computed(() => [
  { name: 'general', label: 'General', icon: SlidersHorizontal },
  ...(account
    ? [
        { name: 'account', label: 'Account', icon: User },
        { name: 'devices', label: 'Devices', icon: Laptop },
      ]
    : []),
  { name: 'updates', label: 'Updates', icon: CircleArrowUp },
  { name: 'about', label: 'About', icon: Info },
])
</script>

<template>
  <UiDialog title="Settings" wide @close="closeDialog">
    <UiTabs label="Settings" :tabs :first>
      <template #general><GeneralSettings :settings="view.settings" /></template>
      <template #account><AccountSettings v-if="account" :account /></template>
      <template #devices
        ><DeviceList v-if="account" :account :storage="view.system.token_storage"
      /></template>
      <template #updates><UpdateSettings :view /></template>
      <template #about><AboutParlor :view /></template>
    </UiTabs>
  </UiDialog>
</template>
