<script setup lang="ts">
import { computed, reactive } from 'vue'
import type { HostingView } from '../../client/bridge'
import { send } from '../bridge/commands'
import { useAction } from '../ui/action'
import { toast } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiChoice from '../ui/UiChoice.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import UiSelect from '../ui/UiSelect.vue'
import { parsePort } from './port'
import { SCOPES } from './reach'

const OTHER = '*'

const { hosting } = defineProps<{ hosting: HostingView }>()

const reaches = [
  { value: 'network', label: 'Other computers' },
  { value: 'computer', label: 'This computer only' },
] as const

const hosts = computed(() => [
  { value: null, label: 'Automatic' },
  ...hosting.addresses.map(({ host, scope }) => ({
    value: host,
    label: `${host} (${SCOPES[scope]})`,
  })),
  { value: OTHER, label: 'Another address…' },
])

const listed = hosts.value.some(({ value }) => value === hosting.link_host)
const form = reactive({
  reach: hosting.reach,
  port: String(hosting.port),
  host: listed ? hosting.link_host : OTHER,
  other: listed ? '' : (hosting.link_host ?? ''),
})

const linkHost = computed(() => (form.host === OTHER ? form.other.trim() || null : form.host))
const restarts = computed(() => form.reach !== hosting.reach || form.port !== String(hosting.port))

const action = useAction(async () => {
  await send('hosting.configure', {
    reach: form.reach,
    port: parsePort(form.port, 'port'),
    link_host: linkHost.value,
  })
  toast('Hosting settings saved.')
})
</script>

<template>
  <UiForm :action>
    <UiChoice v-model="form.reach" label="Who may connect" :options="reaches" />
    <div class="pair">
      <UiSelect
        v-if="form.reach === 'network'"
        v-model="form.host"
        label="Address in invites"
        :options="hosts"
      />
      <UiField v-model="form.port" name="port" label="Port" inputmode="numeric" />
    </div>
    <UiField
      v-if="form.reach === 'network' && form.host === OTHER"
      v-model="form.other"
      name="link_host"
      label="Host name or address"
      hint="Such as your router’s public address, once the port is forwarded."
    />
    <template v-if="restarts || linkHost !== hosting.link_host" #buttons>
      <p v-if="restarts" class="fine">
        Saving restarts the server. After a change of port, members need a new link.
      </p>
      <div><UiButton kind="primary" type="submit" :busy="action.busy">Save</UiButton></div>
    </template>
  </UiForm>
</template>
