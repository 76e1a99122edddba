<script setup lang="ts">
import { shallowRef } from 'vue'
import type { AccountView } from '../../client/bridge'
import { request } from '../bridge/commands'
import { useAction } from '../ui/action'
import UiLoading from '../ui/UiLoading.vue'
import UiRow from '../ui/UiRow.vue'
import UiSection from '../ui/UiSection.vue'
import { formatBytes } from '../ui/wording'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()

const usage = shallowRef({ used_bytes: 0, quota_bytes: account.limits.quota_bytes })
const loading = useAction(async () => {
  usage.value = await request(account.id, 'file.usage', {})
})
void loading.run()
</script>

<template>
  <UiSection :title="t('storage')">
    <UiLoading :action="loading" :label="t('loadingStorage')">
      <UiRow
        :title="
          t('storageUsed', {
            used: formatBytes(usage.used_bytes),
            quota: formatBytes(usage.quota_bytes),
          })
        "
        :detail="t('storageHint')"
      />
      <progress :value="usage.used_bytes" :max="usage.quota_bytes" :aria-label="t('storage')" />
    </UiLoading>
  </UiSection>
</template>
