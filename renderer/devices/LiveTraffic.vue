<script setup lang="ts">
import { Pause, Play, SearchX } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import { passes } from '../../protocol/text/traffic-filter'
import FilterChips from '../owner/FilterChips.vue'
import UiButton from '../ui/UiButton.vue'
import UiEmptyState from '../ui/UiEmptyState.vue'
import { TOPIC_EXAMPLE } from './examples'
import { filterOf, type Feed } from './feed'
import FirstSteps from './FirstSteps.vue'
import TrafficRow from './TrafficRow.vue'
import { t } from './words'

const { feed, text } = defineProps<{ account: AccountView; feed: Feed; text: string }>()
const paused = defineModel<boolean>('paused', { required: true })
const kind = defineModel<Feed['kind']>('kind', { required: true })

const kinds = [
  { value: 'all', label: t('all_kinds') },
  { value: 'topic', label: t('on_topics') },
  { value: 'addressed', label: t('addressed') },
] as const

const entries = computed(() => feed.entries.filter((entry) => passes(entry, filterOf(feed, text))))
const untouched = computed(
  () => !feed.entries.length && !text && kind.value === 'all' && !paused.value,
)
</script>

<template>
  <FirstSteps
    v-if="untouched"
    :title="t('no_traffic')"
    :text="t('no_traffic_hint')"
    :example="TOPIC_EXAMPLE"
  />
  <div v-else>
    <div class="cluster tools">
      <FilterChips v-model="kind" :label="t('kind')" :options="kinds" />
      <UiButton small :icon="paused ? Play : Pause" @click="paused = !paused">{{
        paused ? t('resume') : t('pause')
      }}</UiButton>
    </div>
    <p class="fine" role="status">{{ paused ? t('paused') : t('watching') }}</p>
    <p v-if="feed.skipped" class="fine">{{ t('skipped', { count: feed.skipped }) }}</p>
    <ul v-if="entries.length" :aria-label="t('live_traffic')">
      <TrafficRow v-for="entry in entries" :key="entry.id" :account :entry />
    </ul>
    <UiEmptyState v-else :icon="SearchX" :title="t('no_match')" :text="t('no_match_hint')" />
  </div>
</template>

<style scoped>
.tools {
  justify-content: space-between;
  margin-block-end: 8px;
}
ul {
  margin-block-start: 4px;
}
</style>
