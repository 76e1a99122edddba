<script setup lang="ts">
import { ArrowDownWideNarrow, History, MessageCircleQuestion, Trash2 } from 'lucide-vue-next'
import { computed, onBeforeUpdate, onUpdated, ref, useTemplateRef } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { allowed } from '../people/roles'
import UiEmptyState from '../ui/UiEmptyState.vue'
import UiIconButton from '../ui/UiIconButton.vue'
import { askToClear } from './moderating'
import QuestionCard from './QuestionCard.vue'
import { t } from './words'

const STATES = ['waiting', 'shown', 'answered'] as const

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()

const newest = ref(false)
const online = computed(() => account.status.state === 'online')
const moderator = computed(() => online.value && allowed(account, 'manage_polls', channel))
const votable = computed(() => online.value && allowed(account, 'vote', channel))
const groups = computed(() => {
  const all = Object.values(account.questions)
    .filter(({ channel_id }) => channel_id === channel.id)
    .sort((a, b) =>
      newest.value ? b.created_at - a.created_at : b.votes - a.votes || a.created_at - b.created_at,
    )
  return STATES.map((state) => ({
    state,
    questions: all.filter((one) => one.state === state),
  })).filter(({ questions }) => questions.length > 0)
})

// A question that is overtaken loses the focus as it moves, and one that changes state is replaced.
const root = useTemplateRef<HTMLElement>('root')
let focused: HTMLElement | null = null
onBeforeUpdate(() => (focused = root.value?.querySelector(':focus') ?? null))
onUpdated(() => {
  if (!focused || document.activeElement !== document.body) return
  const heir = focused.isConnected ? focused : root.value
  heir?.focus({ preventScroll: true })
})
</script>

<template>
  <div ref="root" class="groups" tabindex="-1">
    <UiEmptyState
      v-if="groups.length === 0"
      :icon="MessageCircleQuestion"
      :title="t('none_title')"
      :text="t(allowed(account, 'ask', channel) ? 'none_text' : 'none_reader')"
    />
    <div v-for="{ state, questions } in groups" :key="state">
      <div class="heading">
        <h3 class="caption">{{ t(state, { count: questions.length }) }}</h3>
        <UiIconButton
          v-if="state === 'shown' && questions.length > 1"
          :icon="newest ? ArrowDownWideNarrow : History"
          :label="t(newest ? 'top_first' : 'newest_first')"
          @click="newest = !newest"
        />
        <UiIconButton
          v-else-if="state === 'answered' && moderator"
          :icon="Trash2"
          :label="t('clear_answered')"
          @click="askToClear(account.id, questions)"
        />
      </div>
      <ul class="cards" :aria-label="t(state, { count: questions.length })">
        <QuestionCard
          v-for="question in questions"
          :key="question.id"
          :account-id="account.id"
          :question
          :votable
          :moderator
        />
      </ul>
    </div>
  </div>
</template>

<style scoped>
.groups {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 8px;
  outline: 0;
}
.heading {
  display: flex;
  align-items: center;
  justify-content: space-between;
  min-block-size: 34px;
  padding-inline-start: 4px;
}
</style>
