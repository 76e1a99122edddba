<script setup lang="ts">
import { computed, ref } from 'vue'
import type { GatewayState } from '../../protocol/gateways'
import { GATEWAYS, type GatewayKind, type GatewayName } from '../../protocol/text/gateways'
import CopyField from '../bots/CopyField.vue'
import { request } from '../bridge/commands'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiNotice from '../ui/UiNotice.vue'
import UiRow from '../ui/UiRow.vue'
import UiSwitch from '../ui/UiSwitch.vue'
import GatewayForm from './GatewayForm.vue'
import { t } from './words'

const { accountId, name, gateway, firstOpen } = defineProps<{
  accountId: string
  name: GatewayName
  gateway: GatewayState
  firstOpen?: string
  loopback: boolean
}>()
const emit = defineEmits<{ changed: [] }>()

const editing = ref(false)
const kind = computed((): GatewayKind => GATEWAYS[name])

const address = computed(() => {
  if (!gateway.listening) return ''
  const { host, port } = gateway.listening
  const place = `${host.includes(':') ? `[${host}]` : host}:${port}`
  if (kind.value.transport === 'tcp') return place
  const path = kind.value.path.replace('{channel}', encodeURIComponent(firstOpen ?? 'general'))
  return `${gateway.settings.tls ? 'wss' : 'ws'}://${place}${path}`
})
const entry = computed(() => {
  const { guests, secrets } = kind.value
  return t(!guests ? 'by_account' : secrets ? 'by_either' : 'by_guest')
})

async function turn(enabled: boolean): Promise<void> {
  await request(accountId, 'gateway.configure', { name, enabled })
  emit('changed')
}

function saved(): void {
  editing.value = false
  emit('changed')
}
</script>

<template>
  <li>
    <UiRow v-if="gateway.fixed" :title="name" :detail="t(name)" />
    <UiSwitch
      v-else
      :label="name"
      :hint="t(name)"
      :model-value="gateway.settings.enabled"
      @update:model-value="attempt(turn($event))"
    />
    <UiNotice v-if="gateway.error" tone="danger">{{ gateway.error }}</UiNotice>
    <template v-if="gateway.listening">
      <CopyField :label="t('address', { name })" :text="address" />
      <p v-for="other in gateway.listening.others" :key="other.address" class="fine other">
        {{ t('other', other) }}
      </p>
      <p class="fine">{{ entry }}</p>
      <UiNotice v-if="!kind.secrets && !firstOpen" tone="warning">{{ t('none_open') }}</UiNotice>
    </template>
    <div v-if="gateway.settings.enabled" class="foot">
      <p v-if="gateway.listening" class="fine">
        {{ t('connections', { count: gateway.listening.connections }) }}
      </p>
      <p v-if="gateway.fixed" class="fine">{{ t('fixed') }}</p>
      <UiButton
        v-else-if="!gateway.error"
        small
        :aria-label="t('settings_of', { name })"
        :aria-expanded="editing"
        @click="editing = !editing"
      >
        {{ t('settings') }}
      </UiButton>
    </div>
    <GatewayForm
      v-if="gateway.settings.enabled && (editing || gateway.error)"
      :account-id="accountId"
      :name
      :settings="gateway.settings"
      :loopback
      @saved="saved"
    />
  </li>
</template>

<style scoped>
li {
  display: flex;
  flex-direction: column;
  gap: 8px;
  padding-block: 10px;
}
li + li {
  border-block-start: 1px solid var(--line);
}
.other {
  overflow-wrap: anywhere;
}
.foot {
  display: flex;
  align-items: center;
  justify-content: space-between;
  gap: 12px;
}
.foot:empty {
  display: none;
}
</style>
