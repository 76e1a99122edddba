<script setup lang="ts">
import { watch } from 'vue'
import type { AppView } from '../../client/bridge'
import ConfirmPassword from '../account/ConfirmPassword.vue'
import BrowseChannelsDialog from '../channels/BrowseChannelsDialog.vue'
import ChannelSettingsDialog from '../channels/ChannelSettingsDialog.vue'
import NewChannelDialog from '../channels/NewChannelDialog.vue'
import UnlockDialog from '../channels/UnlockDialog.vue'
import EncryptionDialogs from '../encryption/EncryptionDialogs.vue'
import GroupSettingsDialog from '../groups/GroupSettingsDialog.vue'
import NewGroupDialog from '../groups/NewGroupDialog.vue'
import HostingDialog from '../hosting/HostingDialog.vue'
import InviteDialog from '../invites/InviteDialog.vue'
import JoinFlow from '../join/JoinFlow.vue'
import { useJoining } from '../join/joining'
import ModerationDialogs from '../moderation/ModerationDialogs.vue'
import ServerSettingsDialog from '../owner/ServerSettingsDialog.vue'
import NewDirectDialog from '../people/NewDirectDialog.vue'
import PeopleDialog from '../people/PeopleDialog.vue'
import SettingsDialog from '../settings/SettingsDialog.vue'
import SwitcherDialog from '../switcher/SwitcherDialog.vue'
import { confirmation } from '../ui/confirm'
import ConfirmDialog from '../ui/ConfirmDialog.vue'
import UiDialog from '../ui/UiDialog.vue'
import { useCapture } from '../voice/capture'
import ScreenPicker from '../voice/sound/ScreenPicker.vue'
import { closeDialog, dialog } from './dialogs'
import { useNavigation } from './navigation'
import { t } from './words'

defineProps<{ view: AppView }>()

const navigation = useNavigation()
const joining = useJoining()
const capture = useCapture()

// A dialog must never carry on with another server or channel than the one it was opened for.
watch(() => navigation.account?.id, closeDialog)
watch(
  () => navigation.channel?.id,
  () => dialog.value === 'channel_settings' && closeDialog(),
)
</script>

<template>
  <SettingsDialog
    v-if="
      dialog === 'settings' ||
      dialog === 'profile' ||
      dialog === 'account' ||
      dialog === 'voice' ||
      dialog === 'updates'
    "
    :key="dialog"
    :view
    :account="navigation.account"
    :first="dialog === 'settings' ? 'general' : dialog"
  />
  <HostingDialog v-else-if="dialog === 'hosting' && !view.system.web" :hosting="view.hosting" />
  <template v-else-if="navigation.account">
    <InviteDialog
      v-if="dialog === 'invite'"
      :account="navigation.account"
      :hosting="view.hosting"
    />
    <NewChannelDialog v-else-if="dialog === 'new_channel'" :account="navigation.account" />
    <BrowseChannelsDialog v-else-if="dialog === 'browse_channels'" :account="navigation.account" />
    <NewDirectDialog v-else-if="dialog === 'new_direct_message'" :account="navigation.account" />
    <NewGroupDialog v-else-if="dialog === 'new_group'" :account="navigation.account" />
    <SwitcherDialog v-else-if="dialog === 'switcher'" />
    <PeopleDialog v-else-if="dialog === 'people'" :account="navigation.account" />
    <ServerSettingsDialog v-else-if="dialog === 'server_settings'" :account="navigation.account" />
    <GroupSettingsDialog
      v-else-if="dialog === 'channel_settings' && navigation.channel?.kind === 'group'"
      :account="navigation.account"
      :channel="navigation.channel"
    />
    <ChannelSettingsDialog
      v-else-if="dialog === 'channel_settings' && navigation.channel"
      :account="navigation.account"
      :channel="navigation.channel"
    />
  </template>

  <UiDialog
    v-if="navigation.account && joining.step"
    :title="t('connect')"
    untitled
    @close="joining.close"
  >
    <JoinFlow />
  </UiDialog>
  <ScreenPicker
    v-if="capture.pickingScreen"
    @pick="capture.shareScreen"
    @close="capture.pickingScreen = false"
  />
  <UnlockDialog />
  <ModerationDialogs />
  <EncryptionDialogs />
  <ConfirmDialog v-if="confirmation" :asked="confirmation" @close="confirmation = null" />
  <ConfirmPassword />
</template>
