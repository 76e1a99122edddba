<script setup lang="ts">
import { Flag } from 'lucide-vue-next'
import { computed, ref } from 'vue'
import type { AccountView } from '../../client/bridge'
import { request } from '../bridge/commands'
import { useAnswers } from '../ui/answers'
import UiEmptyState from '../ui/UiEmptyState.vue'
import FilterChips from './FilterChips.vue'
import PagedAnswers from './PagedAnswers.vue'
import ReportCard from './ReportCard.vue'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()

const filters = [
  { value: 'open', label: t('reports_open') },
  { value: 'closed', label: t('reports_closed') },
] as const

const only = ref<'open' | 'closed'>('open')
const answers = useAnswers(
  () => `${only.value} ${account.open_reports} ${account.status.state === 'online'}`,
  (after) => request(account.id, 'report.list', { closed: only.value === 'closed', after }),
)
const reports = computed(() => answers.pages.flatMap((page) => page.reports))
</script>

<template>
  <FilterChips v-model="only" :label="t('show')" :options="filters" />
  <PagedAnswers :answers :empty="!reports.length">
    <ul class="cards" :aria-label="t('reports')">
      <ReportCard v-for="report in reports" :key="report.id" :account :report />
    </ul>
    <template #empty>
      <UiEmptyState :icon="Flag" :title="t(`no_${only}_reports`)" :text="t('no_reports_hint')" />
    </template>
  </PagedAnswers>
</template>
