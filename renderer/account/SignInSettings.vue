<script setup lang="ts">
import type { AccountView } from '../../client/bridge'
import { attempt } from '../ui/toasts'
import UiLoading from '../ui/UiLoading.vue'
import UiSection from '../ui/UiSection.vue'
import LinkedAccounts from './LinkedAccounts.vue'
import { useSecurity } from './security'
import TwoStep from './TwoStep.vue'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()
const { security, loading, refresh } = useSecurity(account.id)
</script>

<template>
  <UiSection :title="t('signing_in')">
    <UiLoading :action="loading" :label="t('loading')">
      <template v-if="security">
        <TwoStep :account :security @changed="attempt(refresh())" />
        <LinkedAccounts :account :security @changed="attempt(refresh())" />
      </template>
    </UiLoading>
  </UiSection>
</template>
