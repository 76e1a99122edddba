<script setup lang="ts">
import { Monitor, Moon, Sun } from 'lucide-vue-next'
import type { Settings } from '../../client/bridge'
import { send } from '../bridge/commands'
import { attempt } from '../ui/toasts'
import UiChoice from '../ui/UiChoice.vue'
import UiSection from '../ui/UiSection.vue'
import UiSelect from '../ui/UiSelect.vue'
import UiSwitch from '../ui/UiSwitch.vue'

defineProps<{ settings: Settings }>()

const themes = [
  { value: 'system', label: 'System', icon: Monitor },
  { value: 'light', label: 'Light', icon: Sun },
  { value: 'dark', label: 'Dark', icon: Moon },
] as const

const occasions = [
  { value: 'all', label: 'All messages' },
  { value: 'direct', label: 'Direct messages only' },
  { value: 'none', label: 'No messages' },
] as const

function update(patch: Partial<Settings>): void {
  attempt(send('settings.update', patch))
}
</script>

<template>
  <UiChoice
    label="Theme"
    :options="themes"
    :model-value="settings.theme"
    @update:model-value="update({ theme: $event })"
  />
  <UiSection title="Notifications">
    <UiSelect
      label="Notify me of"
      :options="occasions"
      :model-value="settings.notifications"
      @update:model-value="update({ notifications: $event })"
    />
    <UiSwitch
      label="Show message text"
      hint="Turn this off if others can see your screen."
      :model-value="settings.notification_text"
      @update:model-value="update({ notification_text: $event })"
    />
  </UiSection>
  <UiSection title="On this computer">
    <UiSwitch
      label="Close to tray"
      hint="Keep ringing, notifying and hosting when the window is closed."
      :model-value="settings.close_to_tray"
      @update:model-value="update({ close_to_tray: $event })"
    />
    <UiSwitch
      label="Start at login"
      hint="Open Parlor when you log in to this computer."
      :model-value="settings.start_at_login"
      @update:model-value="update({ start_at_login: $event })"
    />
  </UiSection>
</template>
