<script setup lang="ts">
import { Monitor, Moon, Sun } from 'lucide-vue-next'
import type { Settings } from '../../client/bridge'
import { send } from '../bridge/commands'
import { attempt } from '../ui/toasts'
import UiChoice from '../ui/UiChoice.vue'
import UiSection from '../ui/UiSection.vue'
import UiSelect from '../ui/UiSelect.vue'
import UiSwitch from '../ui/UiSwitch.vue'
import NotificationPermission from './NotificationPermission.vue'
import ScopeNote from './ScopeNote.vue'
import { t } from './words'

defineProps<{ settings: Settings; web: boolean }>()

const themes = [
  { value: 'system', label: t('system'), icon: Monitor },
  { value: 'light', label: t('light'), icon: Sun },
  { value: 'dark', label: t('dark'), icon: Moon },
] as const

const occasions = [
  { value: 'all', label: t('notifyAll') },
  { value: 'direct', label: t('notifyDirect') },
  { value: 'none', label: t('notifyNone') },
] as const

function update(patch: Partial<Settings>): void {
  attempt(send('settings.update', patch))
}
</script>

<template>
  <ScopeNote :icon="Monitor" :text="t(web ? 'scopeBrowser' : 'scopeComputer')" />
  <UiChoice
    :label="t('theme')"
    :options="themes"
    :model-value="settings.theme"
    @update:model-value="update({ theme: $event })"
  />
  <UiSection :title="t('notifications')">
    <NotificationPermission v-if="web" />
    <UiSelect
      :label="t('notify')"
      :options="occasions"
      :model-value="settings.notifications"
      @update:model-value="update({ notifications: $event })"
    />
    <p class="fine">{{ t(settings.notifications === 'none' ? 'notifyNoneHint' : 'notifyHint') }}</p>
    <UiSwitch
      :label="t('showText')"
      :hint="t('showTextHint')"
      :model-value="settings.notification_text"
      @update:model-value="update({ notification_text: $event })"
    />
  </UiSection>
  <UiSection v-if="!web" :title="t('thisComputer')">
    <UiSwitch
      :label="t('spelling')"
      :hint="t('spellingHint')"
      :model-value="settings.spell_check"
      @update:model-value="update({ spell_check: $event })"
    />
    <UiSwitch
      :label="t('closeToTray')"
      :hint="t('closeToTrayHint')"
      :model-value="settings.close_to_tray"
      @update:model-value="update({ close_to_tray: $event })"
    />
    <UiSwitch
      :label="t('startAtLogin')"
      :hint="t('startAtLoginHint')"
      :model-value="settings.start_at_login"
      @update:model-value="update({ start_at_login: $event })"
    />
  </UiSection>
</template>
