<script setup lang="ts">
import { Lock, Server } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import { useSearch } from './search'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()
const search = useSearch()

const told = computed(() => search.reach?.server ?? true)
const matters = computed(() => !told.value || Boolean(search.reach?.localIds.length))
</script>

<template>
  <div role="status">
    <p v-if="matters" class="fine reach">
      <component :is="told ? Server : Lock" :size="14" aria-hidden="true" />
      <span>{{ told ? t('sentToServer', { server: account.server.name }) : t('staysHere') }}</span>
    </p>
  </div>
</template>

<style scoped>
.reach {
  display: flex;
  gap: 6px;
  margin-block-start: 8px;
  overflow-wrap: anywhere;
}
svg {
  flex: none;
  margin-block-start: 2px;
}
</style>
