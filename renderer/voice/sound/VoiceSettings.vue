<script setup lang="ts">
import { onUnmounted, watch } from 'vue'
import type { Settings } from '../../../client/bridge'
import { send } from '../../bridge/commands'
import { attempt } from '../../ui/toasts'
import UiButton from '../../ui/UiButton.vue'
import UiChoice from '../../ui/UiChoice.vue'
import UiNotice from '../../ui/UiNotice.vue'
import UiSection from '../../ui/UiSection.vue'
import UiSelect from '../../ui/UiSelect.vue'
import UiSwitch from '../../ui/UiSwitch.vue'
import DeviceSelect from './DeviceSelect.vue'
import { useDevices } from './devices'
import { useInput } from './input'
import LevelMeter from './LevelMeter.vue'
import PushKey from './PushKey.vue'
import SoundTests from './SoundTests.vue'
import { SPEECH_DB } from './speaking'
import { t } from './words'

const { attended } = defineProps<{ settings: Settings; attended: boolean }>()
const input = useInput()

const modes = [
  { value: 'activity', label: t('activity') },
  { value: 'push', label: t('push') },
] as const

const suppressions = [
  { value: 'off', label: t('suppression_off') },
  { value: 'standard', label: t('suppression_standard') },
  { value: 'strong', label: t('suppression_strong') },
] as const

function update(patch: Partial<Settings>): void {
  attempt(send('settings.update', patch))
}

attempt(useDevices().refresh())
// A window that was closed to the tray with this tab open must not go on listening.
watch(
  () => attended,
  () => (attended ? attempt(input.hold('settings')) : input.release('settings')),
  { immediate: true },
)
onUnmounted(() => input.release('settings'))
</script>

<template>
  <div class="pair">
    <DeviceSelect
      kind="audioinput"
      :label="t('microphone')"
      :model-value="settings.microphone_id"
      @update:model-value="update({ microphone_id: $event })"
    />
    <DeviceSelect
      kind="audiooutput"
      :label="t('speaker')"
      :model-value="settings.speaker_id"
      @update:model-value="update({ speaker_id: $event })"
    />
  </div>
  <UiNotice v-if="input.trouble" tone="danger">
    {{ input.trouble }}
    <template #action>
      <UiButton small @click="attempt(input.hold('settings'))">{{ t('try_again') }}</UiButton>
    </template>
  </UiNotice>
  <LevelMeter
    v-else
    :model-value="settings.talk_mode === 'activity' ? settings.activation_level : null"
    @update:model-value="update({ activation_level: $event })"
  />
  <SoundTests />
  <UiChoice
    :label="t('talk_mode')"
    :options="modes"
    :model-value="settings.talk_mode"
    @update:model-value="update({ talk_mode: $event })"
  />
  <PushKey
    v-if="settings.talk_mode === 'push'"
    :model-value="settings.push_key"
    @update:model-value="update({ push_key: $event })"
  />
  <UiSwitch
    v-else
    :label="t('automatic')"
    :hint="t('automatic_hint')"
    :model-value="settings.activation_level === null"
    @update:model-value="update({ activation_level: $event ? null : SPEECH_DB })"
  />
  <UiSection :title="t('processing')">
    <UiSelect
      :label="t('suppression')"
      :options="suppressions"
      :model-value="settings.noise_suppression"
      @update:model-value="update({ noise_suppression: $event })"
    />
    <UiNotice v-if="input.rnnoiseFailed" tone="warning">{{ t('strong_failed') }}</UiNotice>
    <UiSwitch
      :label="t('echo')"
      :hint="t('echo_hint')"
      :model-value="settings.echo_cancellation"
      @update:model-value="update({ echo_cancellation: $event })"
    />
  </UiSection>
  <UiSection :title="t('video')">
    <DeviceSelect
      kind="videoinput"
      :label="t('camera')"
      :model-value="settings.camera_id"
      @update:model-value="update({ camera_id: $event })"
    />
  </UiSection>
  <UiSection :title="t('privacy')">
    <UiSwitch
      :label="t('hide_address')"
      :hint="t('hide_address_hint')"
      :model-value="settings.hide_address"
      @update:model-value="update({ hide_address: $event })"
    />
  </UiSection>
</template>
