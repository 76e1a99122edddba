<script setup lang="ts">
import { Clock, Coffee, Flag, Hand, Heart, Leaf, Lightbulb, Plane } from 'lucide-vue-next'
import { SearchX, Smile, Trophy } from 'lucide-vue-next'
import { computed, onMounted, ref, useId, useTemplateRef, watch, type Component } from 'vue'
import { isComposing } from '../composer/keys'
import { useAction } from '../ui/action'
import { touch } from '../ui/screen'
import UiEmptyState from '../ui/UiEmptyState.vue'
import UiIconButton from '../ui/UiIconButton.vue'
import UiLoading from '../ui/UiLoading.vue'
import { inTone, searchEmoji, type Emoji } from './catalogue'
import EmojiGrid from './EmojiGrid.vue'
import { FIRST_CELL, layOut, stepColumn, stepRow, type Cell, type SectionName } from './grid'
import { skinTone } from './habits'
import { catalogue, loadCatalogue } from './loading'
import { chooseEmoji, recentGlyphs } from './recents'
import { t } from './words'

const ICONS = new Map<SectionName, Component>([
  ['recent', Clock],
  ['smileys', Smile],
  ['people', Hand],
  ['nature', Leaf],
  ['food', Coffee],
  ['places', Plane],
  ['activities', Trophy],
  ['objects', Lightbulb],
  ['symbols', Heart],
  ['flags', Flag],
])
const HANDS = ['✋', '✋🏻', '✋🏼', '✋🏽', '✋🏾', '✋🏿']
const TONES = [0, 1, 2, 3, 4, 5] as const

const emit = defineEmits<{ pick: [glyph: string] }>()
const id = useId()
const search = useTemplateRef<HTMLInputElement>('search')
const grid = useTemplateRef<InstanceType<typeof EmojiGrid>>('grid')
const query = ref('')
const active = ref<Cell>(FIRST_CELL)

const loading = useAction(loadCatalogue)
if (!catalogue.value) void loading.run()

// A keyboard on the screen would cover the emoji.
function focusSearch(): void {
  if (!touch.value) search.value?.focus({ preventScroll: true })
}
onMounted(focusSearch)

const browsed = computed(() => {
  const all = catalogue.value?.all ?? []
  const recent = recentGlyphs.value.flatMap((one) => all.find(({ glyph }) => glyph === one) ?? [])
  return layOut(
    [...ICONS.keys()].map((name) => ({
      name,
      emoji: name === 'recent' ? recent : all.filter(({ category }) => category === name),
    })),
  )
})
const rows = computed(() =>
  catalogue.value && query.value.trim()
    ? layOut([{ name: 'results', emoji: searchEmoji(catalogue.value, query.value) }])
    : browsed.value,
)
const current = computed(() => rows.value[active.value.row]?.emoji[active.value.column])
const inView = computed(() => rows.value[grid.value?.topRow ?? 0]?.section)

function startAt(heading: number): void {
  active.value = { row: heading + 1, column: 0 }
  // The rows must be drawn before there is anywhere to scroll to.
  requestAnimationFrame(() => grid.value?.scrollTo(heading))
}
watch(query, () => startAt(0), { flush: 'sync' })

function headingOf(name: SectionName): number {
  return browsed.value.findIndex(({ section }) => section === name)
}

function browse(name: SectionName): void {
  query.value = ''
  startAt(headingOf(name))
  focusSearch()
}

function pick(emoji: Emoji | undefined): void {
  if (emoji) emit('pick', chooseEmoji(emoji))
}

function onKey(event: KeyboardEvent): void {
  if (isComposing(event) || event.shiftKey || event.ctrlKey || event.metaKey || event.altKey) return
  const { key } = event
  if (key === 'Enter') pick(current.value)
  else if (key.startsWith('Arrow')) {
    const step = key === 'ArrowUp' || key === 'ArrowDown' ? stepRow : stepColumn
    active.value = step(rows.value, active.value, key === 'ArrowUp' || key === 'ArrowLeft' ? -1 : 1)
    grid.value?.keepInView(active.value.row)
  } else return
  event.preventDefault()
  event.stopPropagation()
}
</script>

<template>
  <div class="board">
    <div class="top">
      <input
        ref="search"
        v-model="query"
        class="control"
        role="combobox"
        :dir="query ? 'auto' : undefined"
        spellcheck="false"
        maxlength="100"
        aria-autocomplete="list"
        :aria-label="t('search')"
        :placeholder="t('search')"
        :aria-expanded="rows.length > 0"
        :aria-controls="rows.length ? id : undefined"
        :aria-activedescendant="current && `${id}-${active.row}-${active.column}`"
        @keydown="onKey"
      />
      <select
        v-model="skinTone"
        class="control"
        :aria-label="t('skin_tone')"
        :title="t('skin_tone')"
      >
        <option v-for="tone in TONES" :key="tone" :value="tone" :aria-label="t(`tone_${tone}`)">
          {{ HANDS[tone] }}
        </option>
      </select>
    </div>
    <div class="categories" role="group" :aria-label="t('categories')">
      <UiIconButton
        v-for="[name, icon] in ICONS"
        :key="name"
        :icon
        :label="t(name)"
        :disabled="headingOf(name) < 0"
        :aria-pressed="name === inView"
        @click="browse(name)"
      />
    </div>
    <UiLoading :action="loading" :label="t('loading')">
      <EmojiGrid v-if="rows.length" :id ref="grid" v-model="active" :rows @pick="pick" />
      <UiEmptyState
        v-else
        role="status"
        :icon="SearchX"
        :title="t('none')"
        :text="t('none_hint')"
      />
    </UiLoading>
    <p v-if="current && !touch" class="preview" aria-hidden="true">
      <span class="glyph">{{ inTone(current, skinTone) }}</span>
      <span class="truncate">{{ current.label }}</span>
      <span v-if="current.shortcodes[0]" class="fine truncate">:{{ current.shortcodes[0] }}:</span>
    </p>
  </div>
</template>

<style scoped>
.board {
  display: flex;
  flex-direction: column;
  gap: 4px;
  inline-size: min(336px, 100vw - 42px);
  block-size: 372px;
  max-block-size: calc(var(--reka-popover-content-available-height, 100vh) - 32px);
}
.top {
  display: flex;
  gap: 6px;
}
select.control {
  flex: none;
  inline-size: 58px;
  padding-inline: 6px 0;
  font-size: 1.1rem;
}
.categories {
  display: flex;
  justify-content: space-between;
}
.categories > button {
  flex: 0 1 auto;
  min-inline-size: 0;
}
.preview {
  display: flex;
  flex: none;
  align-items: center;
  gap: 8px;
  block-size: 38px;
  padding: 6px 6px 0;
  border-block-start: 1px solid var(--line);
}
.glyph {
  font-size: 1.4rem;
}
@media (pointer: coarse) {
  .board {
    block-size: 404px;
    max-block-size: calc(var(--screen-height) - 76px);
  }
}
</style>
