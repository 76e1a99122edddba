<script setup lang="ts">
import { ChevronLeft, ChevronRight } from 'lucide-vue-next'
import { computed, shallowRef } from 'vue'
import type { Reply } from '../../protocol/contract'
import type { DatabaseTable } from '../../protocol/databases'
import { request } from '../bridge/commands'
import { useAction } from '../ui/action'
import UiButton from '../ui/UiButton.vue'
import UiLoading from '../ui/UiLoading.vue'
import RowGrid from './RowGrid.vue'
import { t } from './words'

const { accountId, table } = defineProps<{ accountId: string; table: DatabaseTable }>()

const PAGE = 50

/** The offset of each page so far, since large rows make a page shorter. */
const offsets = shallowRef([0])
const page = shallowRef<Reply<'db.find'>>()
let wanted = offsets.value

const loading = useAction(async () => {
  const params = { table: table.name, limit: PAGE, offset: wanted.at(-1) }
  page.value = await request(accountId, 'db.find', params)
  offsets.value = wanted
})
void loading.run()

const offset = computed(() => offsets.value.at(-1) ?? 0)
const rows = computed(() =>
  (page.value?.records ?? []).map((record) => table.columns.map((column) => record[column])),
)

function turn(to: number[]): void {
  if (loading.busy) return
  wanted = to
  void loading.run()
}
</script>

<template>
  <UiLoading v-if="!page || loading.failure" :action="loading" :label="t('loading_rows')" />
  <template v-else>
    <RowGrid
      v-if="rows.length"
      :key="offset"
      :label="t('rows_of', { name: table.name })"
      :columns="table.columns"
      :rows
    />
    <p v-else class="muted">{{ t('no_rows') }}</p>
    <div v-if="page.more || offset" class="cluster">
      <p class="fine range" role="status">
        {{
          t('range', {
            first: (offset + 1).toLocaleString(),
            last: (offset + rows.length).toLocaleString(),
          })
        }}
      </p>
      <UiButton small :icon="ChevronLeft" :disabled="!offset" @click="turn(offsets.slice(0, -1))">{{
        t('earlier')
      }}</UiButton>
      <UiButton
        small
        :icon="ChevronRight"
        :disabled="!page.more"
        @click="turn([...offsets, offset + rows.length])"
        >{{ t('later') }}</UiButton
      >
    </div>
  </template>
</template>

<style scoped>
.range {
  flex: 1;
}
</style>
