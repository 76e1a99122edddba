<script setup lang="ts">
import { computed, onMounted, useTemplateRef, watch, watchPostEffect } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { useNavigation } from '../shell/navigation'
import UiPanel from '../ui/UiPanel.vue'
import UiSearch from '../ui/UiSearch.vue'
import { useSearch } from './search'
import SearchHits from './SearchHits.vue'
import SearchReach from './SearchReach.vue'
import { suggestFilters, suggestValues, type Suggestion } from './suggestions'
import { t } from './words'

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()
const navigation = useNavigation()
const search = useSearch()
const root = useTemplateRef<HTMLElement>('root')
const scroller = useTemplateRef<HTMLElement>('scroller')

const filters = computed(() => suggestFilters(search.query))
const values = computed(() => suggestValues(account, channel, search.query))
const offered = computed(() =>
  values.value.length || search.sought ? values.value : filters.value,
)

function field(): HTMLInputElement | null | undefined {
  return root.value?.querySelector('input')
}

function take({ query }: Suggestion): void {
  search.query = query
  field()?.focus()
}

function submit(event: KeyboardEvent): void {
  if (event.isComposing) return
  if (values.value[0]) take(values.value[0])
  else void search.answers.ask()
}

/** The arrow keys lead from the field through the suggestions and the hits. */
function step(event: KeyboardEvent, by: 1 | -1): void {
  if (event.isComposing || !root.value) return
  const stops = [...root.value.querySelectorAll<HTMLElement>('input, li > button, li > * > button')]
  const index = stops.indexOf(event.target as HTMLElement)
  if (index < 0) return
  event.preventDefault()
  stops[index + by]?.focus()
}

onMounted(() => scroller.value?.scrollTo(0, search.scrolled))
watch(
  () => search.sought,
  () => scroller.value?.scrollTo(0, 0),
)
watchPostEffect(() => {
  if (!search.wantsFocus || !root.value) return
  search.wantsFocus = false
  field()?.focus()
  // Typing replaces the words, and leaves the filter that keeps them from the server.
  field()?.setSelectionRange(search.limit.length, search.query.length)
})
</script>

<template>
  <UiPanel :title="t('title')" @close="navigation.panel = null">
    <div
      ref="root"
      class="finder"
      @keydown.down.exact="step($event, 1)"
      @keydown.up.exact="step($event, -1)"
    >
      <div class="asking" role="search">
        <UiSearch
          v-model="search.query"
          :label="t('field')"
          :longest="account.limits.search_characters"
          @keydown.enter="submit"
        />
        <div v-if="!offered.length" class="chips" role="group" :aria-label="t('filters')">
          <button
            v-for="one in filters"
            :key="one.text"
            class="token"
            :title="one.hint"
            @click="take(one)"
          >
            {{ one.text }}
          </button>
        </div>
        <SearchReach :account />
      </div>
      <div
        ref="scroller"
        class="results"
        @scroll.passive="search.scrolled = scroller?.scrollTop ?? 0"
      >
        <ul v-if="offered.length" :aria-label="t('filters')">
          <li v-for="one in offered" :key="one.text">
            <button class="suggestion" @click="take(one)">
              <bdi class="token truncate">{{ one.text }}</bdi>
              <bdi class="fine truncate">{{ one.hint }}</bdi>
            </button>
          </li>
        </ul>
        <SearchHits v-if="search.sought && (search.hits.length || !values.length)" :account />
        <p v-else-if="!values.length" class="fine">
          {{ t('tip', { server: account.server.name }) }}
        </p>
      </div>
    </div>
  </UiPanel>
</template>

<style scoped>
.finder,
.results {
  display: flex;
  flex: 1;
  flex-direction: column;
  min-block-size: 0;
}
.asking {
  padding: 2px 12px 8px;
}
.chips {
  display: flex;
  flex-wrap: wrap;
  gap: 4px;
  margin-block-start: 8px;
}
.token {
  padding: 3px 7px;
  border-radius: var(--radius-sm);
  background: var(--accent-soft);
  color: var(--accent);
  font-size: var(--text-xs);
  font-weight: 560;
}
.results {
  position: relative;
  gap: 8px;
  overflow-y: auto;
  padding: 2px 12px 12px;
}
.suggestion {
  display: flex;
  align-items: center;
  gap: 8px;
  inline-size: 100%;
  padding: 5px;
  border-radius: var(--radius);
  outline-offset: -2px;
}
.suggestion:hover {
  background: var(--hover);
}
@media (pointer: coarse) {
  .suggestion {
    min-block-size: var(--target);
  }
  .chips {
    flex-wrap: nowrap;
    overflow-x: auto;
  }
  .chips > .token {
    min-block-size: var(--target);
    padding-inline: 12px;
  }
}
</style>
