<script setup lang="ts">
import { computed } from 'vue'
import UiSelect from '../../ui/UiSelect.vue'
import { useDevices } from './devices'
import { t } from './words'

/** Chromium's stand-ins for whichever device the system prefers. */
const ALIASES = ['', 'default', 'communications']

const { kind, label } = defineProps<{ kind: MediaDeviceKind; label: string }>()
const model = defineModel<string | null>({ required: true })
const devices = useDevices()

const options = computed(() => {
  const found = (devices.all ?? []).filter((one) => one.kind === kind)
  const real = found.filter(({ deviceId }) => !ALIASES.includes(deviceId))
  const named = real.map(({ deviceId, label: name }, index) => {
    const alike = !name || real.some((one) => one.label === name && one.deviceId !== deviceId)
    const numbered = t('numbered_device', { name: name || label, number: index + 1 })
    return { value: deviceId, label: alike ? numbered : name }
  })
  const none = devices.all && found.length === 0
  const gone = devices.all && model.value && !devices.present(kind, model.value)
  return [
    { value: null, label: t(none ? 'none_found' : 'system_default') },
    ...named,
    ...(gone ? [{ value: model.value, label: t('unplugged') }] : []),
  ]
})
</script>

<template>
  <UiSelect v-model="model" :label :options />
</template>
