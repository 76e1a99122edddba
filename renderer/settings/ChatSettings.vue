<script setup lang="ts">
import { MonitorSmartphone, WifiOff } from 'lucide-vue-next'
import type { AccountView } from '../../client/bridge'
import type { AccountSettings } from '../../protocol/users'
import { request } from '../bridge/commands'
import { attempt } from '../ui/toasts'
import UiChoice from '../ui/UiChoice.vue'
import UiNotice from '../ui/UiNotice.vue'
import UiSection from '../ui/UiSection.vue'
import UiSwitch from '../ui/UiSwitch.vue'
import ScopeNote from './ScopeNote.vue'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()

const clocks = [
  { value: 'auto', label: t('clockAuto') },
  { value: '12', label: t('clock12') },
  { value: '24', label: t('clock24') },
] as const

function update(patch: Partial<AccountSettings>): void {
  attempt(request(account.id, 'settings.update', patch))
}
</script>

<template>
  <ScopeNote :icon="MonitorSmartphone" :text="t('scopeAccount', { server: account.server.name })" />
  <UiNotice v-if="account.status.state !== 'online'" tone="warning" :icon="WifiOff">{{
    t('needsServer')
  }}</UiNotice>
  <fieldset class="stack" :disabled="account.status.state !== 'online'">
    <UiSection :title="t('writing')">
      <UiSwitch
        :label="t('enterSends')"
        :hint="t(account.me.settings.enter_sends ? 'enterSendsOn' : 'enterSendsOff')"
        :model-value="account.me.settings.enter_sends"
        @update:model-value="update({ enter_sends: $event })"
      />
      <UiSwitch
        :label="t('liveTyping')"
        :hint="t('liveTypingHint')"
        :model-value="account.me.settings.live_typing"
        @update:model-value="update({ live_typing: $event })"
      />
      <UiNotice v-if="account.me.settings.live_typing" tone="warning">{{
        t('liveTypingOn')
      }}</UiNotice>
    </UiSection>
    <UiSection :title="t('reading')">
      <UiSwitch
        :label="t('showPictures')"
        :hint="t('showPicturesHint')"
        :model-value="account.me.settings.show_pictures"
        @update:model-value="update({ show_pictures: $event })"
      />
      <UiChoice
        :label="t('clock')"
        :options="clocks"
        :model-value="account.me.settings.clock"
        @update:model-value="update({ clock: $event })"
      />
    </UiSection>
  </fieldset>
</template>
