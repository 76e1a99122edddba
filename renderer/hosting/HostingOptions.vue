<script setup lang="ts">
import { computed, reactive } from 'vue'
import type { HostingView } from '../../client/bridge-hosting'
import { send } from '../bridge/commands'
import { useAction } from '../ui/action'
import { toast } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiChoice from '../ui/UiChoice.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import UiSelect from '../ui/UiSelect.vue'
import { parsePort } from './port'
import { t } from './words'

const OTHER = '*'

const { hosting } = defineProps<{ hosting: HostingView }>()

const reaches = [
  { value: 'network', label: t('other_computers') },
  { value: 'computer', label: t('this_computer_only') },
] as const

const hosts = computed(() => [
  { value: null, label: t('automatic') },
  ...hosting.addresses.map(({ host, scope }) => ({
    value: host,
    label: t(`address_${scope}`, { host }),
  })),
  { value: OTHER, label: t('another_address') },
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
  toast(t('saved'))
})
</script>

<template>
  <UiForm :action>
    <UiChoice v-model="form.reach" :label="t('who_may_connect')" :options="reaches" />
    <div class="pair">
      <UiSelect
        v-if="form.reach === 'network'"
        v-model="form.host"
        :label="t('address_in_invites')"
        :options="hosts"
      />
      <UiField v-model="form.port" name="port" :label="t('port')" inputmode="numeric" />
    </div>
    <UiField
      v-if="form.reach === 'network' && form.host === OTHER"
      v-model="form.other"
      name="link_host"
      :label="t('link_host')"
      :hint="t('link_host_hint')"
    />
    <template v-if="restarts || linkHost !== hosting.link_host" #buttons>
      <p v-if="restarts" class="fine">
        {{ t('restarts') }}
      </p>
      <div>
        <UiButton kind="primary" type="submit" :busy="action.busy">{{ t('save') }}</UiButton>
      </div>
    </template>
  </UiForm>
</template>
