<script setup lang="ts">
import {
  CircleArrowUp,
  Database,
  Info,
  KeyRound,
  Laptop,
  Lock,
  MessageCircle,
  Mic,
  SlidersHorizontal,
  Smile,
  User,
} from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView, AppView } from '../../client/bridge'
import EncryptionSettings from '../encryption/EncryptionSettings.vue'
import { t as encryptionWords } from '../encryption/words'
import TokenSettings from '../bots/TokenSettings.vue'
import DatabaseSettings from '../database/DatabaseSettings.vue'
import { allowed } from '../people/roles'
import { closeDialog } from '../shell/dialogs'
import UiDialog from '../ui/UiDialog.vue'
import UiTabs from '../ui/UiTabs.vue'
import UpdateSettings from '../updates/UpdateSettings.vue'
import VoiceSettings from '../voice/sound/VoiceSettings.vue'
import AboutParlor from './AboutParlor.vue'
import AccountSettings from './AccountSettings.vue'
import ChatSettings from './ChatSettings.vue'
import DeviceList from './DeviceList.vue'
import GeneralSettings from './GeneralSettings.vue'
import ProfileSettings from './ProfileSettings.vue'
import { t } from './words'

const { view, account } = defineProps<{
  view: AppView
  account: AccountView | undefined
  first: 'general' | 'voice' | 'profile' | 'account' | 'updates'
}>()

const tabs = computed(() => [
  { name: 'general', label: t('general'), icon: SlidersHorizontal },
  { name: 'voice', label: t('voice'), icon: Mic },
  ...(account
    ? [
        { name: 'profile', label: t('profile'), icon: Smile },
        { name: 'chat', label: t('chat'), icon: MessageCircle },
        { name: 'account', label: t('account'), icon: User },
        { name: 'devices', label: t('devices'), icon: Laptop },
        { name: 'encryption', label: encryptionWords('encryption'), icon: Lock },
      ]
    : []),
  ...(account && (account.me.role !== 'guest' || allowed(account, 'make_tokens'))
    ? [{ name: 'tokens', label: t('tokens'), icon: KeyRound }]
    : []),
  ...(account && allowed(account, 'use_database')
    ? [{ name: 'database', label: t('database'), icon: Database }]
    : []),
  ...(view.system.web ? [] : [{ name: 'updates', label: t('updates'), icon: CircleArrowUp }]),
  { name: 'about', label: t('about'), icon: Info },
])
</script>

<template>
  <UiDialog :title="t('settings')" wide @close="closeDialog">
    <UiTabs :label="t('settings')" :tabs :first>
      <template #general
        ><GeneralSettings :settings="view.settings" :web="view.system.web"
      /></template>
      <template #voice
        ><VoiceSettings :settings="view.settings" :attended="view.system.attended"
      /></template>
      <template #profile><ProfileSettings v-if="account" :account /></template>
      <template #chat><ChatSettings v-if="account" :account /></template>
      <template #account><AccountSettings v-if="account" :account /></template>
      <template #devices
        ><DeviceList v-if="account" :account :storage="view.system.token_storage"
      /></template>
      <template #encryption><EncryptionSettings v-if="account" :account /></template>
      <template #tokens><TokenSettings v-if="account" :account /></template>
      <template #database><DatabaseSettings v-if="account" :account /></template>
      <template #updates><UpdateSettings :view /></template>
      <template #about><AboutParlor :view /></template>
    </UiTabs>
  </UiDialog>
</template>
