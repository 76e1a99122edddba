<script setup lang="ts">
import mark from '../../assets/icon.svg'
import type { AppView } from '../../client/bridge'
import { send } from '../bridge/commands'
import { showDialog } from '../shell/dialogs'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiNotice from '../ui/UiNotice.vue'
import UiRow from '../ui/UiRow.vue'
import UiSection from '../ui/UiSection.vue'
import OpenInApp from './OpenInApp.vue'
import { t } from './words'

defineProps<{ view: AppView }>()
</script>

<template>
  <UiRow :title="t('parlor')" :detail="t('version', { version: view.system.version })">
    <template #lead><img :src="mark" alt="" width="48" height="48" /></template>
  </UiRow>
  <UiNotice v-if="view.system.test_build" tone="warning">
    <strong>{{ t('testBuild') }}</strong> {{ t('testBuildText') }}
  </UiNotice>
  <UiRow v-if="view.system.web" :title="t('theApp')" :detail="t('theAppHint')"><OpenInApp /></UiRow>
  <UiSection v-else :title="t('thisComputer')">
    <UiRow
      :title="t('hosting')"
      :detail="view.hosting.status.state === 'running' ? t('hostingOn') : t('hostingOff')"
    >
      <UiButton small @click="showDialog('hosting')">{{ t('openHosting') }}</UiButton>
    </UiRow>
    <UiRow :title="t('quit')" :detail="t('quitHint')">
      <UiButton small @click="attempt(send('app.quit', {}))">{{ t('quitParlor') }}</UiButton>
    </UiRow>
  </UiSection>
</template>
