<script setup lang="ts">
import { FolderOpen, House } from 'lucide-vue-next'
import type { HostingView } from '../../client/bridge-hosting'
import { send } from '../bridge/commands'
import { useJoining } from '../join/joining'
import { closeDialog } from '../shell/dialogs'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiEmptyState from '../ui/UiEmptyState.vue'
import UiRow from '../ui/UiRow.vue'
import UiSection from '../ui/UiSection.vue'
import AnnounceSwitch from './AnnounceSwitch.vue'
import ConnectionCheck from './ConnectionCheck.vue'
import HostingBackups from './HostingBackups.vue'
import HostingOptions from './HostingOptions.vue'
import HostingStatus from './HostingStatus.vue'
import RouterSwitch from './RouterSwitch.vue'
import { t } from './words'

defineProps<{ hosting: HostingView }>()
const joining = useJoining()
</script>

<template>
  <UiDialog :title="t('title')" @close="closeDialog">
    <template v-if="hosting.exists || hosting.status.state !== 'off'">
      <HostingStatus :hosting />
      <UiSection :title="t('network')">
        <HostingOptions :hosting />
        <AnnounceSwitch v-if="hosting.reach === 'network'" :hosting />
      </UiSection>
      <UiSection v-if="hosting.reach === 'network'" :title="t('over_the_internet')">
        <RouterSwitch :hosting />
        <ConnectionCheck v-if="hosting.status.state === 'running'" :hosting />
      </UiSection>
      <UiSection :title="t('backups')"><HostingBackups :exists="hosting.exists" /></UiSection>
      <UiSection :title="t('on_this_computer')">
        <UiRow :title="t('data_folder')" :detail="hosting.data_folder">
          <UiButton small :icon="FolderOpen" @click="attempt(send('hosting.show_folder', {}))">{{
            t('show_folder')
          }}</UiButton>
        </UiRow>
        <UiRow
          v-if="hosting.status.state === 'running'"
          :title="t('fingerprint')"
          :detail="hosting.status.fingerprint"
        />
      </UiSection>
    </template>
    <template v-else
      ><UiEmptyState :icon="House" :title="t('not_hosting')" :text="t('not_hosting_text')">
        <UiButton kind="primary" @click="joining.host()">{{ t('host') }}</UiButton>
      </UiEmptyState>
      <UiSection :title="t('moving')"><HostingBackups :exists="false" /></UiSection
    ></template>
  </UiDialog>
</template>
