<script setup lang="ts">
import { useIntervalFn } from '@vueuse/core'
import { ref, shallowRef } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Reply } from '../../protocol/contract'
import { failureOf, request } from '../bridge/commands'
import { useAction } from '../ui/action'
import { attempt } from '../ui/toasts'
import UiLoading from '../ui/UiLoading.vue'
import UiNotice from '../ui/UiNotice.vue'
import UiSection from '../ui/UiSection.vue'
import UiSwitch from '../ui/UiSwitch.vue'
import DirectoryKeys from './DirectoryKeys.vue'
import ListingForm from './ListingForm.vue'
import { t } from './words'

const REFRESH_MS = 5000

const { account } = defineProps<{ account: AccountView }>()

const settings = shallowRef<Reply<'directory.settings'> | null>(null)
const outdated = ref(false)

async function refresh(): Promise<void> {
  try {
    settings.value = await request(account.id, 'directory.settings', {})
  } catch (error) {
    if (failureOf(error).code !== 'unknown_method') throw error
    outdated.value = true
  }
}

async function act(enabled: boolean): Promise<void> {
  await request(account.id, 'directory.configure', { enabled })
  await refresh()
}

const loading = useAction(refresh)
void loading.run()
// Reports come and go by themselves. A refresh that fails leaves what was known.
useIntervalFn(() => settings.value && void refresh().catch(() => undefined), REFRESH_MS)
</script>

<template>
  <UiLoading :action="loading" :label="t('loading')">
    <UiNotice v-if="outdated">{{ t('needs_update') }}</UiNotice>
    <template v-else-if="settings">
      <UiSection :title="t('listing_title')">
        <p class="muted">{{ t('listing_lead') }}</p>
        <ListingForm
          :account-id="account.id"
          :listing="settings.listing"
          @changed="attempt(refresh())"
        />
      </UiSection>
      <UiSection :title="t('own_title')">
        <UiSwitch
          :label="t('act')"
          :hint="t('act_hint')"
          :model-value="settings.enabled"
          @update:model-value="attempt(act($event))"
        />
        <DirectoryKeys
          v-if="settings.enabled"
          :account-id="account.id"
          :address="settings.address"
          :keys="settings.keys"
          @changed="attempt(refresh())"
        />
      </UiSection>
    </template>
  </UiLoading>
</template>
