<script setup lang="ts">
import type { AccountView } from '../../client/bridge'
import { allowed } from '../people/roles'
import UiSection from '../ui/UiSection.vue'
import TokenList from './TokenList.vue'
import { t } from './words'

defineProps<{ account: AccountView }>()
</script>

<template>
  <UiSection :title="t('tokens')">
    <p class="muted">{{ t('tokens_lead', { server: account.server.name }) }}</p>
    <TokenList
      :account
      :obstacle="allowed(account, 'make_tokens') ? undefined : t('tokens_forbidden')"
    />
  </UiSection>
</template>
