<script setup lang="ts">
import { SearchX, WifiOff } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import MessagePreview from '../messages/MessagePreview.vue'
import UiButton from '../ui/UiButton.vue'
import UiEmptyState from '../ui/UiEmptyState.vue'
import UiNotice from '../ui/UiNotice.vue'
import { useSearch } from './search'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()
const search = useSearch()
const { answers } = search

const summary = computed(() => {
  const count = search.hits.length
  if (answers.awaited === 'first') return t('searching')
  return count ? t(search.older === 'none' ? 'found' : 'foundSoFar', { count }) : ''
})

const lacking = computed(() => {
  const { search_index } = account
  if (!search.reach?.localIds.length || search_index === 'whole') return null
  if (search_index === 'waiting') return t('indexWaiting')
  return t(search.online ? 'indexFilling' : 'indexPaused')
})
</script>

<template>
  <UiNotice v-if="!search.online && search.local && search.reach?.server" :icon="WifiOff">
    {{ t('localOnly') }}
  </UiNotice>
  <UiNotice v-if="lacking">{{ lacking }}</UiNotice>
  <p class="caption" role="status">{{ summary }}</p>
  <ul
    v-if="search.hits.length"
    class="cards"
    :aria-label="t('results')"
    :aria-busy="answers.awaited !== null"
  >
    <li v-for="message in search.hits" :key="message.id">
      <MessagePreview :account :message :terms="answers.pages[0]?.terms" />
    </li>
  </ul>
  <UiEmptyState
    v-if="!search.online && !search.local"
    role="status"
    :icon="WifiOff"
    :title="t('offline')"
    :text="t('offlineHint')"
  />
  <UiNotice v-else-if="answers.failure" tone="danger">
    {{ answers.failure.message }}
    <template #action>
      <UiButton small @click="answers.pages.length ? answers.more() : answers.ask()">{{
        t('tryAgain')
      }}</UiButton>
    </template>
  </UiNotice>
  <UiButton
    v-else-if="search.older === 'offered'"
    small
    :busy="answers.awaited !== null"
    @click="answers.more"
  >
    {{ t('more') }}
  </UiButton>
  <p v-else-if="search.older === 'too_many'" class="fine">{{ t('tooMany') }}</p>
  <UiEmptyState
    v-else-if="!summary"
    role="status"
    :icon="SearchX"
    :title="t('none')"
    :text="t('noneHint')"
  />
</template>
