<script setup lang="ts">
import { refDebounced } from '@vueuse/core'
import { DoorClosed, LoaderCircle, LogOut, WifiOff } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import { useApp } from '../bridge/app'
import { send } from '../bridge/commands'
import ServerRail from '../shell/ServerRail.vue'
import { askFirst } from '../ui/confirm'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiEmptyState from '../ui/UiEmptyState.vue'
import UiNotice from '../ui/UiNotice.vue'
import CallPanel from '../voice/CallPanel.vue'
import AudienceRoom from './AudienceRoom.vue'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()
const app = useApp()

const desktop = computed(() => !app.view?.system.web)
const channel = computed(() => account.channels[account.me.confined_to ?? ''])
const online = computed(() => account.status.state === 'online')
// A phone drops its connection whenever its screen goes dark, and is back within a moment.
const wasOnline = refDebounced(online, 600)
const ending = computed(() => {
  const { status } = account
  if (status.state === 'signed_out') return { title: t('out_title'), text: status.reason }
  return online.value && !channel.value ? { title: t('gone_title'), text: t('gone_text') } : null
})

function leave(): Promise<void> {
  return send('account.remove', { account_id: account.id })
}

function askToLeave(): void {
  askFirst({ title: t('leave_title'), text: t('leave_text'), verb: t('leave'), work: leave })
}
</script>

<template>
  <div class="audience">
    <ServerRail v-if="desktop" class="rail" />
    <div class="hall">
      <header>
        <div class="column bar">
          <div class="names">
            <h1 class="truncate">
              <bdi>{{ channel?.name ?? account.server.name }}</bdi>
            </h1>
            <p v-if="channel" class="fine truncate">
              <bdi>{{ account.server.name }}</bdi>
            </p>
          </div>
          <UiButton v-if="!ending" :icon="LogOut" @click="askToLeave">{{ t('leave') }}</UiButton>
        </div>
      </header>
      <div v-if="!online && !wasOnline && !ending" class="column notice">
        <UiNotice tone="warning" :icon="WifiOff">
          {{ t('offline') }}
          <template #action>
            <UiButton
              small
              :busy="account.status.state === 'connecting'"
              @click="attempt(send('account.reconnect', { account_id: account.id }))"
            >
              {{ t('try_now') }}
            </UiButton>
          </template>
        </UiNotice>
      </div>
      <main tabindex="0">
        <div class="column content">
          <UiEmptyState v-if="ending" :icon="DoorClosed" v-bind="ending">
            <UiButton kind="primary" @click="attempt(leave())">{{ t('leave') }}</UiButton>
          </UiEmptyState>
          <AudienceRoom v-else-if="channel" :key="account.id" :account :channel />
          <UiEmptyState
            v-else
            :icon="LoaderCircle"
            :title="t('connecting')"
            :text="t('connecting_text')"
          />
        </div>
      </main>
      <CallPanel v-if="desktop" />
    </div>
  </div>
</template>

<style scoped>
.audience {
  display: flex;
  block-size: 100%;
}
.rail {
  flex: none;
  inline-size: 68px;
}
.hall {
  display: flex;
  flex: 1;
  flex-direction: column;
  min-inline-size: 0;
}
header {
  border-block-end: 1px solid var(--line);
  background: var(--sidebar);
}
.column {
  inline-size: min(600px, 100%);
  margin-inline: auto;
  padding-inline: 16px;
}
.bar {
  display: flex;
  align-items: center;
  gap: 12px;
  min-block-size: 62px;
}
.names {
  flex: 1;
  min-inline-size: 0;
}
h1 {
  font-size: var(--text-lg);
}
.notice {
  padding-block-start: 12px;
}
main {
  position: relative;
  flex: 1;
  overflow: hidden auto;
  min-block-size: 0;
  outline-offset: -2px;
}
.content {
  display: flex;
  flex-direction: column;
  min-block-size: 100%;
  padding-block-end: env(safe-area-inset-bottom);
}
</style>
