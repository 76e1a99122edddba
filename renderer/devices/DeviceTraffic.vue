<script setup lang="ts">
import { CircleCheck, SearchX } from 'lucide-vue-next'
import { computed, ref } from 'vue'
import type { AccountView } from '../../client/bridge'
import FilterChips from '../owner/FilterChips.vue'
import NeedsUpdate from '../owner/NeedsUpdate.vue'
import UiButton from '../ui/UiButton.vue'
import UiEmptyState from '../ui/UiEmptyState.vue'
import UiNotice from '../ui/UiNotice.vue'
import UiSearch from '../ui/UiSearch.vue'
import { useFeed } from './feed'
import LiveTraffic from './LiveTraffic.vue'
import { useOverview } from './overview'
import SiteList from './SiteList.vue'
import TopicTable from './TopicTable.vue'
import TrafficRow from './TrafficRow.vue'
import { t } from './words'

const LISTS = ['topics', 'sites', 'undeliverable'] as const

const { account } = defineProps<{ account: AccountView }>()

const shown = ref<'live' | (typeof LISTS)[number]>('live')
const text = ref('')
const overview = useOverview(
  () => account,
  () => text.value,
)
const feed = useFeed(
  () => account,
  () => text.value,
)

const options = computed(() => [
  { value: 'live' as const, label: t('live') },
  ...LISTS.map((value) => {
    const count = overview.lists?.totals[value]
    const name = t(value)
    return { value, label: count ? t('counted', { name, count: count.toLocaleString() }) : name }
  }),
])

const unlisted = computed(() => {
  const { lists } = overview
  if (!lists || shown.value === 'live') return 0
  return lists.totals[shown.value] - lists[shown.value].length
})
const failure = computed(() => overview.failure ?? feed.failure)
</script>

<template>
  <NeedsUpdate v-if="failure?.code === 'unknown_method'" :account />
  <template v-else>
    <FilterChips v-model="shown" :label="t('show')" :options />
    <UiSearch v-model="text" :label="t('filter')" :longest="100" />
    <UiNotice v-if="account.status.state !== 'online'" tone="warning">{{ t('offline') }}</UiNotice>
    <UiNotice v-else-if="failure" tone="danger">
      {{ failure.message }}
      <template v-if="overview.failure" #action>
        <UiButton small @click="overview.ask()">{{ t('try_again') }}</UiButton>
      </template>
    </UiNotice>
    <p v-else-if="!overview.lists" class="muted" role="status">{{ t('loading') }}</p>

    <template v-if="overview.lists">
      <LiveTraffic
        v-if="shown === 'live'"
        v-model:paused="feed.paused"
        v-model:kind="feed.kind"
        :account
        :feed
        :text
      />
      <UiEmptyState
        v-else-if="overview.text && !overview.lists.totals[shown]"
        :icon="SearchX"
        :title="t('no_match')"
        :text="t('no_match_hint')"
      />
      <TopicTable v-else-if="shown === 'topics'" :account :topics="overview.lists.topics" />
      <SiteList
        v-else-if="shown === 'sites'"
        :account
        :sites="overview.lists.sites"
        @released="overview.ask()"
      />
      <ul v-else-if="overview.lists.undeliverable.length" :aria-label="t('undeliverable')">
        <TrafficRow v-for="entry in overview.lists.undeliverable" :key="entry.id" :account :entry />
      </ul>
      <UiEmptyState
        v-else
        :icon="CircleCheck"
        :title="t('no_failures')"
        :text="t('no_failures_hint')"
      />
      <p v-if="unlisted" class="fine">{{ t('more_rows', { count: unlisted }) }}</p>
    </template>
  </template>
</template>
