<script setup lang="ts">
import { CloudOff, RefreshCw } from 'lucide-vue-next'
import { computed, ref, shallowRef, watch } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Reply } from '../../protocol/contract'
import type { DatabaseTable } from '../../protocol/databases'
import { request } from '../bridge/commands'
import { useAction } from '../ui/action'
import { askFirst } from '../ui/confirm'
import UiButton from '../ui/UiButton.vue'
import UiEmptyState from '../ui/UiEmptyState.vue'
import UiIconButton from '../ui/UiIconButton.vue'
import UiLoading from '../ui/UiLoading.vue'
import UiRow from '../ui/UiRow.vue'
import UiSection from '../ui/UiSection.vue'
import UiSelect from '../ui/UiSelect.vue'
import { formatBytes } from '../ui/wording'
import QueryBox from './QueryBox.vue'
import TableRows from './TableRows.vue'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()

const usage = shallowRef<Reply<'db.usage'>>()
const tables = shallowRef<DatabaseTable[]>()
const chosen = ref('')
const loads = ref(0)
const online = computed(() => account.status.state === 'online')
const table = computed(() => tables.value?.find(({ name }) => name === chosen.value))

// Usage comes first: it needs no query, so a database that cannot be read can still be erased.
const loading = useAction(async () => {
  usage.value = await request(account.id, 'db.usage', {})
  tables.value = (await request(account.id, 'db.tables', {})).tables
  if (!table.value) chosen.value = tables.value[0]?.name ?? ''
  loads.value++
})
watch(online, (is) => is && void loading.run(), { immediate: true })

const options = computed(() =>
  (tables.value ?? []).map(({ name, rows }) => ({
    value: name,
    label: rows === null ? t('view_option', { name }) : t('table_option', { name, count: rows }),
  })),
)

function erase(): void {
  askFirst({
    title: t('erase_title'),
    text: t('erase_warning'),
    verb: t('erase'),
    work: async () => {
      await request(account.id, 'db.erase', {})
      void loading.run()
    },
  })
}
</script>

<template>
  <UiEmptyState
    v-if="!online"
    :icon="CloudOff"
    :title="t('offline')"
    :text="t('offline_hint', { server: account.server.name })"
  />
  <UiLoading v-else-if="!usage" :action="loading" :label="t('loading')" />
  <!-- Hidden and not removed, so that a query being written outlasts a broken connection. -->
  <div v-if="usage" v-show="online" class="stack">
    <UiRow
      :title="
        t('used', { used: formatBytes(usage.used_bytes), quota: formatBytes(usage.quota_bytes) })
      "
      :detail="t('about')"
    >
      <UiButton v-if="usage.used_bytes" small :aria-label="t('erase_label')" @click="erase">{{
        t('erase')
      }}</UiButton>
      <UiIconButton :icon="RefreshCw" :label="t('refresh')" @click="loading.run()" />
    </UiRow>
    <progress :value="usage.used_bytes" :max="usage.quota_bytes" :aria-label="t('usage')" />
    <UiSection :title="t('tables')">
      <UiLoading v-if="!tables || loading.failure" :action="loading" :label="t('loading')" />
      <template v-else-if="table">
        <UiSelect v-model="chosen" :label="t('table')" :options />
        <TableRows :key="`${loads} ${table.name}`" :account-id="account.id" :table />
      </template>
      <p v-else class="muted">{{ t('no_tables') }}</p>
    </UiSection>
    <UiSection :title="t('query')">
      <QueryBox :account-id="account.id" @changed="loading.run()" />
    </UiSection>
  </div>
</template>
