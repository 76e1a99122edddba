<script setup lang="ts">
import { FolderOpen, House } from 'lucide-vue-next'
import type { HostingView } from '../../client/bridge'
import { send } from '../bridge/commands'
import { useJoining } from '../join/joining'
import { closeDialog } from '../shell/dialogs'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiEmptyState from '../ui/UiEmptyState.vue'
import UiRow from '../ui/UiRow.vue'
import UiSection from '../ui/UiSection.vue'
import HostingBackups from './HostingBackups.vue'
import HostingOptions from './HostingOptions.vue'
import HostingStatus from './HostingStatus.vue'

defineProps<{ hosting: HostingView }>()
const joining = useJoining()
</script>

<template>
  <UiDialog title="Hosting" @close="closeDialog">
    <template v-if="hosting.exists || hosting.status.state !== 'off'">
      <HostingStatus :hosting />
      <UiSection title="Network"><HostingOptions :hosting /></UiSection>
      <UiSection title="Backups"><HostingBackups :exists="hosting.exists" /></UiSection>
      <UiSection title="On this computer">
        <UiRow title="Data folder" :detail="hosting.data_folder">
          <UiButton small :icon="FolderOpen" @click="attempt(send('hosting.show_folder', {}))"
            >Show folder</UiButton
          >
        </UiRow>
        <UiRow
          v-if="hosting.status.state === 'running'"
          title="Certificate fingerprint"
          :detail="hosting.status.fingerprint"
        />
      </UiSection>
    </template>
    <template v-else
      ><UiEmptyState
        :icon="House"
        title="You are not hosting"
        text="Run a server on this computer, and invite people with a link."
      >
        <UiButton kind="primary" @click="joining.host()">Host a server</UiButton>
      </UiEmptyState>
      <UiSection title="Moving a server here?"><HostingBackups :exists="false" /></UiSection
    ></template>
  </UiDialog>
</template>
