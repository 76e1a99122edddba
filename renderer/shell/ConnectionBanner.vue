<script setup lang="ts">
import { refDebounced } from '@vueuse/core'
import { LogOut, RotateCw, ShieldAlert, WifiOff } from 'lucide-vue-next'
import { computed, shallowRef, watch } from 'vue'
import type { AccountView } from '../../client/bridge'
import { useApp } from '../bridge/app'
import { send } from '../bridge/commands'
import { useJoining } from '../join/joining'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiNotice from '../ui/UiNotice.vue'
import { showDialog } from './dialogs'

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
</script>

<template>
  <div class="banner">
    <UiNotice v-if="status.state === 'signed_out'" tone="warning" :icon="LogOut">
      <strong>You are signed out.</strong> {{ status.reason }}
      <template v-if="!joining.step" #action>
        <UiButton small kind="primary" @click="joining.reopen(account)">Sign in</UiButton>
      </template>
    </UiNotice>
    <UiNotice
      v-else-if="status.state === 'offline' && status.failure.code === 'certificate'"
      tone="danger"
      :icon="ShieldAlert"
    >
      <strong>Parlor refused this server’s certificate.</strong> {{ status.failure.message }}
      <template #action
        ><UiButton small @click="joining.askForLink()">Paste a new link</UiButton></template
      >
    </UiNotice>
    <UiNotice v-else-if="status.state === 'offline' && hostDown" tone="warning" :icon="WifiOff">
      <strong>Offline.</strong> Your server is not running. What you write is sent once it is back.
      <template #action
        ><UiButton small @click="showDialog('hosting')">Open hosting</UiButton></template
      >
    </UiNotice>
    <UiNotice v-else-if="status.state === 'offline'" tone="warning" :icon="WifiOff">
      <strong>Offline.</strong> {{ status.failure.message }} Parlor keeps trying.
      <template #action>
        <UiButton
          small
          :busy="connecting"
          @click="attempt(send('account.reconnect', { account_id: account.id }))"
          >Try now</UiButton
        >
      </template>
    </UiNotice>
    <UiNotice v-else-if="connecting && slow" :icon="RotateCw"
      >Connecting to {{ account.server.name }}…</UiNotice
    >
  </div>
</template>

<style scoped>
.banner > * {
  margin: 10px 16px 4px;
}
</style>
