<script setup lang="ts">
import { useIntervalFn } from '@vueuse/core'
import { computed, ref, shallowRef } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Reply } from '../../protocol/contract'
import { GATEWAY_NAMES } from '../../protocol/text/gateways'
import { failureOf, request } from '../bridge/commands'
import { useAction } from '../ui/action'
import { attempt } from '../ui/toasts'
import UiLoading from '../ui/UiLoading.vue'
import UiNotice from '../ui/UiNotice.vue'
import UiSection from '../ui/UiSection.vue'
import GatewayEntry from './GatewayEntry.vue'
import OpenChannels from './OpenChannels.vue'
import { t } from './words'

const REFRESH_MS = 5000

const { account } = defineProps<{ account: AccountView }>()

const listed = shallowRef<Reply<'gateway.list'> | null>(null)
const outdated = ref(false)

const channels = computed(() =>
  Object.values(account.channels).filter(({ kind }) => kind === 'public'),
)
const firstOpen = computed(() => channels.value.find(({ open }) => open)?.name)
// A newer server may have gateways that this app cannot describe.
const entries = computed(() =>
  GATEWAY_NAMES.flatMap((name) => {
    const gateway = listed.value?.gateways.find((one) => one.name === name)
    return gateway ? [{ name, gateway }] : []
  }),
)

async function refresh(): Promise<void> {
  try {
    listed.value = await request(account.id, 'gateway.list', {})
  } catch (error) {
    if (failureOf(error).code !== 'unknown_method') throw error
    outdated.value = true
  }
}

const loading = useAction(refresh)
void loading.run()
// Connections come and go by themselves. A refresh that fails leaves what was known.
useIntervalFn(() => listed.value && void refresh().catch(() => undefined), REFRESH_MS)
</script>

<template>
  <UiLoading :action="loading" :label="t('loading')">
    <UiNotice v-if="outdated">{{ t('needs_update') }}</UiNotice>
    <template v-else-if="listed">
      <p class="muted">{{ t('lead') }}</p>
      <UiSection :title="t('open_title')">
        <OpenChannels :account-id="account.id" :channels :fixed-ids="listed.fixed_channel_ids" />
      </UiSection>
      <UiSection :title="t('title')">
        <UiNotice v-if="listed.loopback">{{ t('loopback') }}</UiNotice>
        <ul>
          <GatewayEntry
            v-for="{ name, gateway } in entries"
            :key="name"
            :account-id="account.id"
            :name
            :gateway
            :first-open="firstOpen"
            :loopback="listed.loopback"
            @changed="attempt(refresh())"
          />
        </ul>
      </UiSection>
    </template>
  </UiLoading>
</template>
