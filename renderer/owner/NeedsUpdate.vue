<script setup lang="ts">
import { CircleArrowUp } from 'lucide-vue-next'
import type { AccountView } from '../../client/bridge'
import UiEmptyState from '../ui/UiEmptyState.vue'
import { t } from './words'

defineProps<{ account: AccountView }>()
</script>

<template>
  <UiEmptyState
    :icon="CircleArrowUp"
    :title="t('needs_update')"
    :text="t('needs_update_hint', { server: account.server.name })"
  />
</template>
