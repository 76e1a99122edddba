<script setup lang="ts">
import { ref } from 'vue'
import { send } from '../bridge/commands'
import { useAction } from '../ui/action'
import UiButton from '../ui/UiButton.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import { parsePort } from './port'
import { t } from './words'

const { port } = defineProps<{ port: number; verb: string }>()
const emit = defineEmits<{ saved: [] }>()

const typed = ref(String(port))
const action = useAction(async () => {
  const wanted = parsePort(typed.value, 'port')
  if (wanted !== port) await send('hosting.configure', { port: wanted })
  emit('saved')
})
</script>

<template>
  <UiForm :action>
    <UiField v-model="typed" name="port" :label="t('port')" inputmode="numeric" />
    <template #buttons
      ><UiButton kind="primary" type="submit" :busy="action.busy">{{ verb }}</UiButton></template
    >
  </UiForm>
</template>
