<script setup lang="ts">
import { reactive } from 'vue'
import type { GatewaySettings } from '../../protocol/gateways'
import { GATEWAYS, type GatewayName } from '../../protocol/text/gateways'
import { Refusal, request } from '../bridge/commands'
import { useAction } from '../ui/action'
import UiButton from '../ui/UiButton.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import UiSwitch from '../ui/UiSwitch.vue'
import { t } from './words'

const { accountId, name, settings } = defineProps<{
  accountId: string
  name: GatewayName
  settings: GatewaySettings
  loopback: boolean
}>()
const emit = defineEmits<{ saved: [] }>()

const form = reactive({
  port: String(settings.port),
  tls: settings.tls,
  cleartext: settings.cleartext,
  origins: settings.origins.join(', '),
})

const action = useAction(async () => {
  const port = form.port.normalize('NFKC').trim()
  if (!/^\d{1,5}$/.test(port) || Number(port) > 65535)
    throw new Refusal({ code: 'invalid_request', message: t('bad_port'), field: 'port' })
  const origins = form.origins.split(/[\s,]+/).filter(Boolean)
  await request(accountId, 'gateway.configure', { ...form, name, port: Number(port), origins })
  emit('saved')
})
</script>

<template>
  <UiForm :action :aria-label="t('settings_of', { name })">
    <UiField v-model="form.port" name="port" inputmode="numeric" :label="t('port')" />
    <UiField
      v-if="GATEWAYS[name].transport === 'websocket'"
      v-model="form.origins"
      name="origins"
      dir="ltr"
      :label="t('origins')"
      :hint="t('origins_hint')"
    />
    <UiSwitch v-model="form.tls" :label="t('tls')" :hint="t('tls_hint')" />
    <UiSwitch
      v-if="!form.tls && !loopback"
      v-model="form.cleartext"
      :label="t('cleartext')"
      :hint="t('cleartext_hint')"
    />
    <template #buttons>
      <div class="cluster">
        <UiButton kind="primary" type="submit" :busy="action.busy">{{ t('save') }}</UiButton>
      </div>
    </template>
  </UiForm>
</template>
