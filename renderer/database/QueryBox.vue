<script setup lang="ts">
import { computed, ref, shallowRef, useTemplateRef } from 'vue'
import type { QueryResult } from '../../protocol/databases'
import { request } from '../bridge/commands'
import { useAction } from '../ui/action'
import UiButton from '../ui/UiButton.vue'
import UiForm from '../ui/UiForm.vue'
import RowGrid from './RowGrid.vue'
import { t } from './words'

const { accountId } = defineProps<{ accountId: string }>()
const emit = defineEmits<{ changed: [] }>()

const SHOWN_ROWS = 100

const sql = ref('')
const writable = ref(false)
const result = shallowRef<QueryResult>()
const end = useTemplateRef<HTMLElement>('end')

const running = useAction(async () => {
  const method = writable.value ? 'db.query' : 'db.read'
  result.value = undefined
  try {
    result.value = await request(accountId, method, { sql: sql.value })
    if (method === 'db.query') emit('changed')
  } finally {
    requestAnimationFrame(() => end.value?.scrollIntoView({ block: 'nearest' }))
  }
})

const rows = computed(() => result.value?.rows.slice(0, SHOWN_ROWS) ?? [])
const summary = computed(() => {
  if (!result.value) return ''
  const { columns, more, changes, rows: all } = result.value
  if (changes > 0) return t('changed', { count: changes })
  if (columns.length === 0) return t('done')
  return t(more || all.length > SHOWN_ROWS ? 'found_more' : 'found', { count: rows.value.length })
})
</script>

<template>
  <UiForm :action="running">
    <textarea
      v-model="sql"
      class="control"
      dir="ltr"
      rows="3"
      spellcheck="false"
      autocapitalize="off"
      :aria-label="t('sql')"
      :placeholder="t('example')"
      aria-keyshortcuts="Control+Enter Meta+Enter"
      @keydown.enter.ctrl.prevent="running.run()"
      @keydown.enter.meta.prevent="running.run()"
    />
    <div class="cluster">
      <label><input v-model="writable" type="checkbox" />{{ t('allow_changes') }}</label>
      <UiButton kind="primary" type="submit" :busy="running.busy">{{ t('run') }}</UiButton>
    </div>
  </UiForm>
  <RowGrid v-if="result && rows.length" :label="t('result')" :columns="result.columns" :rows />
  <p ref="end" class="fine" role="status">{{ summary }}</p>
</template>

<style scoped>
textarea.control {
  block-size: auto;
  padding-block: 8px;
  font-family: var(--font-code);
  font-size: var(--text-sm);
  resize: vertical;
}
label {
  display: flex;
  flex: 1;
  align-items: center;
  gap: 8px;
}
</style>
