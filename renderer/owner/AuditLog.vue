<script setup lang="ts">
import { ScrollText } from 'lucide-vue-next'
import { computed, ref } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { AuditEntry } from '../../protocol/oversight'
import { request } from '../bridge/commands'
import { identify } from '../moderation/wording'
import { everyone } from '../people/directory'
import { useAnswers } from '../ui/answers'
import UiEmptyState from '../ui/UiEmptyState.vue'
import UiSelect from '../ui/UiSelect.vue'
import { formatDay, formatTime } from '../ui/wording'
import { describeEntry } from './audit-sentences'
import PagedAnswers from './PagedAnswers.vue'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()

const about = ref('')
const people = computed(() => [
  { value: '', label: t('anyone') },
  ...everyone(account)
    .filter(({ deleted }) => !deleted)
    .map((user) => ({ value: user.id, label: identify(user) })),
])

const answers = useAnswers(
  () => `${about.value} ${account.status.state === 'online'}`,
  (after) => request(account.id, 'audit.list', { user_id: about.value || undefined, after }),
)

const days = computed(() => {
  const byDay = new Map<string, (AuditEntry & ReturnType<typeof describeEntry>)[]>()
  for (const entry of answers.pages.flatMap((page) => page.entries)) {
    const day = formatDay(entry.at, Date.now())
    byDay.set(day, [...(byDay.get(day) ?? []), { ...entry, ...describeEntry(account, entry) }])
  }
  return [...byDay]
})
</script>

<template>
  <UiSelect v-model="about" :label="t('by_or_about')" :options="people" />
  <PagedAnswers :answers :empty="!days.length">
    <section v-for="[day, entries] in days" :key="day">
      <h3 class="caption">{{ day }}</h3>
      <ul>
        <li v-for="{ id, at, sentence, notes } in entries" :key="id">
          <div>
            <p>{{ sentence }}</p>
            <p v-if="notes.length" class="fine">{{ notes.join(' · ') }}</p>
          </div>
          <time class="fine">{{ formatTime(at) }}</time>
        </li>
      </ul>
    </section>
    <template #empty>
      <UiEmptyState :icon="ScrollText" :title="t('no_entries')" :text="t('no_entries_hint')" />
    </template>
  </PagedAnswers>
</template>

<style scoped>
li {
  display: grid;
  grid-template-columns: minmax(0, 1fr) auto;
  align-items: baseline;
  gap: 12px;
  padding-block: 8px;
  overflow-wrap: anywhere;
}
li + li {
  border-block-start: 1px solid var(--line);
}
</style>
