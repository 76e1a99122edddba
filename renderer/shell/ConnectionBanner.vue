<script setup lang="ts">
import { refDebounced } from '@vueuse/core'
import { Ban, LogOut, RotateCw, ShieldAlert, WifiOff } from 'lucide-vue-next'
import { computed, shallowRef, watch } from 'vue'
import type { AccountView } from '../../client/bridge'
import { useApp } from '../bridge/app'
import { send } from '../bridge/commands'
import { useJoining } from '../join/joining'
import { sanctionSentence } from '../moderation/wording'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiNotice from '../ui/UiNotice.vue'
import { showDialog } from './dialogs'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()
const app = useApp()
const joining = useJoining()

// Each retry passes through `connecting`, which should not make the banner flicker.
const status = shallowRef(account.status)
watch(
  () => account.status,
  (next) => {
    if (next.state !== 'connecting' || status.value.state !== 'offline') status.value = next
  },
)

const connecting = computed(() => account.status.state === 'connecting')
const slow = refDebounced(connecting, 600)
const hostDown = computed(() => account.hosted && app.view?.hosting.status.state !== 'running')

function reconnect(): void {
  attempt(send('account.reconnect', { account_id: account.id }))
}
</script>

<template>
  <div class="banner">
    <UiNotice v-if="status.state === 'signed_out'" tone="warning" :icon="LogOut">
      <strong>{{ t('signedOut') }}</strong> {{ status.reason }}
      <template v-if="!joining.step" #action>
        <UiButton small kind="primary" @click="joining.reopen(account)">{{ t('signIn') }}</UiButton>
      </template>
    </UiNotice>
    <UiNotice
      v-else-if="status.state === 'offline' && status.failure.code === 'banned'"
      tone="danger"
      :icon="Ban"
    >
      <strong>{{
        status.failure.sanction
          ? sanctionSentence('banned', status.failure.sanction)
          : status.failure.message
      }}</strong>
      <p v-if="status.failure.sanction?.until">{{ t('banEnds') }}</p>
      <template #action>
        <UiButton small :busy="connecting" @click="reconnect">{{ t('tryNow') }}</UiButton>
      </template>
    </UiNotice>
    <UiNotice
      v-else-if="status.state === 'offline' && status.failure.code === 'certificate'"
      tone="danger"
      :icon="ShieldAlert"
    >
      <strong>{{ t('certificate') }}</strong> {{ status.failure.message }}
      <template v-if="!app.view?.system.web" #action
        ><UiButton small @click="joining.askForLink()">{{ t('pasteLink') }}</UiButton></template
      >
    </UiNotice>
    <UiNotice v-else-if="status.state === 'offline' && hostDown" tone="warning" :icon="WifiOff">
      <strong>{{ t('offline') }}</strong> {{ t('hostDown') }}
      <template #action
        ><UiButton small @click="showDialog('hosting')">{{ t('openHosting') }}</UiButton></template
      >
    </UiNotice>
    <UiNotice v-else-if="status.state === 'offline'" tone="warning" :icon="WifiOff">
      <strong>{{ t('offline') }}</strong> {{ status.failure.message }} {{ t('keepsTrying') }}
      <template #action>
        <UiButton small :busy="connecting" @click="reconnect">{{ t('tryNow') }}</UiButton>
      </template>
    </UiNotice>
    <UiNotice v-else-if="connecting && slow" :icon="RotateCw">{{
      t('connecting', { server: account.server.name })
    }}</UiNotice>
  </div>
</template>

<style scoped>
.banner > * {
  margin: 10px 16px 4px;
}
@media (max-width: 679px) {
  .banner > * {
    margin: 8px 8px 4px;
  }
}
</style>
