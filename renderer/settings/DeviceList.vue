<script setup lang="ts">
import { KeyRound, Laptop } from 'lucide-vue-next'
import { computed, shallowRef } from 'vue'
import type { AccountView, SystemView } from '../../client/bridge'
import type { Device } from '../../protocol/auth'
import { t as words } from '../account/words'
import { useApp } from '../bridge/app'
import { request } from '../bridge/commands'
import { guardLastDevice } from '../encryption/last-device'
import { useAction } from '../ui/action'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiEmblem from '../ui/UiEmblem.vue'
import UiLoading from '../ui/UiLoading.vue'
import UiNotice from '../ui/UiNotice.vue'
import UiRow from '../ui/UiRow.vue'
import { formatMoment } from '../ui/wording'
import { t } from './words'

const { account } = defineProps<{ account: AccountView; storage: SystemView['token_storage'] }>()

const app = useApp()

const devices = shallowRef<Device[]>([])
const loading = useAction(async () => {
  devices.value = (await request(account.id, 'device.list', {})).devices
})
void loading.run()

async function revoke(device_id: string): Promise<void> {
  await request(account.id, 'device.revoke', { device_id })
  devices.value = devices.value.filter(({ id }) => id !== device_id)
}

const others = computed(() => devices.value.filter(({ current }) => !current))

async function revokeOthers(): Promise<void> {
  await request(account.id, 'device.revoke_others', {})
  devices.value = devices.value.filter(({ current }) => current)
}

function signOut(leaving: Device[], work: () => Promise<void>): void {
  const leaves = ({ id }: Pick<Device, 'id'>): boolean => leaving.some((one) => one.id === id)
  attempt(guardLastDevice(account, 'sign_out', leaves, () => attempt(work())))
}
</script>

<template>
  <p class="muted">
    {{ t('devicesIntro', { server: account.server.name }) }}
  </p>
  <UiLoading :action="loading" :label="t('loadingDevices')">
    <ul>
      <UiRow
        v-for="device in devices"
        :key="device.id"
        as="li"
        :title="device.name"
        :detail="
          device.current
            ? t('thisDevice')
            : t('lastSeen', { time: formatMoment(device.last_seen_at) })
        "
      >
        <template #lead><UiEmblem :icon="Laptop" :size="34" /></template>
        <UiButton
          v-if="!device.current"
          small
          :aria-label="t('revokeDevice', { name: device.name })"
          @click="signOut([device], () => revoke(device.id))"
          >{{ t('revoke') }}</UiButton
        >
      </UiRow>
    </ul>
    <div v-if="others.length > 0">
      <UiButton @click="signOut(others, revokeOthers)">{{ words('sign_out_others') }}</UiButton>
    </div>
  </UiLoading>
  <UiNotice v-if="app.view?.system.web" :icon="KeyRound">{{ words('browser_keeps') }}</UiNotice>
  <UiNotice v-else-if="storage === 'file'" tone="warning" :icon="KeyRound">
    {{ t('noKeyring') }}
  </UiNotice>
  <UiNotice v-else :icon="KeyRound">{{ t('keyring') }}</UiNotice>
</template>
