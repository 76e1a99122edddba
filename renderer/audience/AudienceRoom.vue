<script setup lang="ts">
import { ChartBar, Hourglass } from 'lucide-vue-next'
import { TabsContent, TabsList, TabsRoot, TabsTrigger } from 'reka-ui'
import { computed, ref } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import PollCard from '../polls/PollCard.vue'
import AskForm from '../questions/AskForm.vue'
import QuestionList from '../questions/QuestionList.vue'
import UiBadge from '../ui/UiBadge.vue'
import UiEmptyState from '../ui/UiEmptyState.vue'
import { t } from './words'

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()

const polls = computed(() =>
  Object.values(account.polls).sort(
    (a, b) =>
      Number(b.pinned) - Number(a.pinned) ||
      Number(b.state === 'open') - Number(a.state === 'open') ||
      b.created_at - a.created_at,
  ),
)
const unanswered = computed(
  () => polls.value.filter(({ state, answers }) => state === 'open' && answers.length === 0).length,
)
const hasPolls = computed(() => channel.polls_enabled || polls.value.length > 0)
const both = computed(() => hasPolls.value && Boolean(channel.questions))
// A new poll does not take the screen from someone who is typing. It gets a badge.
const tab = ref(unanswered.value > 0 || !channel.questions ? 'polls' : 'questions')
</script>

<template>
  <TabsRoot v-model="tab" class="room">
    <p class="unseen" role="status">{{ unanswered ? t('to_vote', { count: unanswered }) : '' }}</p>
    <TabsList v-if="both" class="tabs" :aria-label="t('parts')">
      <TabsTrigger class="tab" value="questions">{{ t('questions') }}</TabsTrigger>
      <TabsTrigger class="tab" value="polls">
        {{ t('polls') }}<UiBadge v-if="unanswered" :count="unanswered" />
      </TabsTrigger>
    </TabsList>
    <component :is="both ? TabsContent : 'div'" v-if="channel.questions" value="questions">
      <div class="part">
        <h2 class="unseen">{{ t('questions') }}</h2>
        <AskForm :account :channel />
        <QuestionList :account :channel />
      </div>
    </component>
    <component :is="both ? TabsContent : 'div'" v-if="hasPolls" value="polls">
      <div class="part">
        <h2 class="unseen">{{ t('polls') }}</h2>
        <PollCard v-for="{ id } in polls" :key="id" class="poll" :account :channel :poll-id="id" />
        <UiEmptyState
          v-if="polls.length === 0"
          :icon="ChartBar"
          :title="t('no_polls_title')"
          :text="t('no_polls_text')"
        />
      </div>
    </component>
    <UiEmptyState
      v-else-if="!channel.questions"
      :icon="Hourglass"
      :title="t('empty_title')"
      :text="t('empty_text')"
    />
  </TabsRoot>
</template>

<style scoped>
.room {
  display: flex;
  flex: 1;
  flex-direction: column;
}
.tabs {
  position: sticky;
  z-index: 2;
  inset-block-start: 0;
  display: flex;
  border-block-end: 1px solid var(--line);
  background: var(--surface);
}
.tab {
  display: flex;
  flex: 1;
  align-items: center;
  justify-content: center;
  gap: 8px;
  block-size: 48px;
  border-block-end: 2px solid transparent;
  outline-offset: -2px;
  color: var(--muted);
  font-size: var(--text-message);
  font-weight: 600;
}
.tab[aria-selected='true'] {
  border-color: var(--accent);
  color: var(--text);
}
.part {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 10px;
  padding-block: 16px;
}
.part > .poll {
  max-inline-size: none;
  margin: 0;
  font-size: var(--text-message);
}
/* For thumbs. A phone's browser zooms in on a field with smaller type. */
.part :deep(:is([data-option], [type='submit'])) {
  min-block-size: 44px;
}
.part :deep([type='submit']) {
  min-inline-size: 84px;
}
.part :deep(textarea) {
  font-size: 1rem;
}
</style>
