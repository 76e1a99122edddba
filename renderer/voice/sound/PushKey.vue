<script setup lang="ts">
import { useEventListener } from '@vueuse/core'
import { shallowRef } from 'vue'
import type { KeyReach } from '../../../client/bridge-sound'
import { send } from '../../bridge/commands'
import { useAction } from '../../ui/action'
import { attempt } from '../../ui/toasts'
import UiButton from '../../ui/UiButton.vue'
import UiNotice from '../../ui/UiNotice.vue'
import UiRow from '../../ui/UiRow.vue'
import { t } from './words'

const key = defineModel<string | null>({ required: true })
const reach = shallowRef<KeyReach>('everywhere')

async function findReach(): Promise<void> {
  reach.value = await send('sound.key_reach', {})
}

const choosing = useAction(async () => {
  key.value = (await send('sound.capture_key', {})) ?? key.value
  await findReach()
})

// The key that is being chosen must not also press a button or close the dialog.
useEventListener('keydown', (event) => choosing.busy && event.preventDefault(), { capture: true })
attempt(findReach())
</script>

<template>
  <UiRow
    :title="t('push_key')"
    :detail="choosing.busy ? t('press_key') : (key ?? t('no_key'))"
    aria-live="polite"
  >
    <UiButton small :busy="choosing.busy" @click="choosing.run()">{{ t('choose_key') }}</UiButton>
  </UiRow>
  <UiNotice v-if="reach !== 'everywhere'" tone="warning">{{ t(`reach_${reach}`) }}</UiNotice>
</template>
