<script setup lang="ts">
import { computed, ref, useTemplateRef } from 'vue'
import { touch } from '../ui/screen'
import { inTone, type Emoji } from './catalogue'
import { COLUMNS, type Cell, type Row } from './grid'
import { skinTone } from './habits'
import { t } from './words'

const ROW_PX = touch.value ? 44 : 36
const ROWS_SEEN = 7
const SPARE_ROWS = 3

const { id, rows } = defineProps<{ id: string; rows: Row[] }>()
const active = defineModel<Cell>({ required: true })
defineEmits<{ pick: [emoji: Emoji] }>()

const list = useTemplateRef<HTMLElement>('list')
const topRow = ref(0)

/** Only the rows in view are drawn, and the active one, which the search box refers to. */
const drawn = computed(() =>
  rows
    .map((row, index) => ({ ...row, index }))
    .filter(
      ({ index }) =>
        index === active.value.row ||
        (index >= topRow.value - SPARE_ROWS && index <= topRow.value + ROWS_SEEN + SPARE_ROWS),
    ),
)

function isActive(row: number, column: number): boolean {
  return active.value.row === row && active.value.column === column
}

function noteScroll(): void {
  topRow.value = Math.round((list.value?.scrollTop ?? 0) / ROW_PX)
}

function scrollTo(row: number): void {
  list.value?.scrollTo({ top: row * ROW_PX })
}

function keepInView(row: number): void {
  if (row <= topRow.value) scrollTo(row - 1)
  else if (row >= topRow.value + ROWS_SEEN) scrollTo(row - ROWS_SEEN + 1)
}

defineExpose({ topRow, scrollTo, keepInView })
</script>

<template>
  <div
    :id
    ref="list"
    class="list"
    role="listbox"
    tabindex="-1"
    :aria-label="t('picker')"
    :style="{ '--row': `${ROW_PX}px`, '--columns': COLUMNS, blockSize: `${ROWS_SEEN * ROW_PX}px` }"
    @scroll.passive="noteScroll"
  >
    <div class="rows" :style="{ blockSize: `${rows.length * ROW_PX}px` }">
      <div
        v-for="row in drawn"
        :key="row.index"
        class="row"
        :style="{ insetBlockStart: `${row.index * ROW_PX}px` }"
      >
        <span v-if="!row.emoji.length" class="caption" aria-hidden="true">{{
          t(row.section)
        }}</span>
        <span
          v-for="(emoji, column) in row.emoji"
          :id="`${id}-${row.index}-${column}`"
          :key="emoji.glyph"
          role="option"
          :aria-label="emoji.label"
          :aria-selected="isActive(row.index, column)"
          @pointermove="isActive(row.index, column) || (active = { row: row.index, column })"
          @mousedown.prevent
          @click="$emit('pick', emoji)"
        >
          {{ inTone(emoji, skinTone) }}
        </span>
      </div>
    </div>
  </div>
</template>

<style scoped>
.list {
  overflow: hidden scroll;
  min-block-size: calc(2 * var(--row));
  outline: 0;
  overscroll-behavior: contain;
}
.rows {
  position: relative;
}
.row {
  position: absolute;
  inset-inline: 0;
  display: flex;
  align-items: center;
  block-size: var(--row);
}
.caption {
  padding-inline: 6px;
}
[role='option'] {
  inline-size: calc(100% / var(--columns));
  border-radius: var(--radius);
  font-size: 1.4rem;
  line-height: var(--row);
  text-align: center;
  cursor: pointer;
  user-select: none;
}
[aria-selected='true'] {
  background: var(--accent-soft);
  box-shadow: inset 0 0 0 1.5px var(--accent);
}
@media (pointer: coarse) {
  [role='option'] {
    font-size: 1.65rem;
  }
}
</style>
