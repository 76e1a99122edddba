<script setup lang="ts">
import { Check, ChevronUp, Clock, Ellipsis, Eye, Trash2 } from 'lucide-vue-next'
import { useId } from 'vue'
import type { Question } from '../../protocol/questions'
import { request } from '../bridge/commands'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiIconButton from '../ui/UiIconButton.vue'
import UiMenu from '../ui/UiMenu.vue'
import { formatTime } from '../ui/wording'
import { askToDelete, moderatorMenu, moveQuestion } from './moderating'
import { t } from './words'

// Not the account itself, which changes with each vote and would redraw hundreds of these.
const { accountId, question, votable } = defineProps<{
  accountId: string
  question: Question
  votable: boolean
  moderator: boolean
}>()
const id = useId()

function vote(): void {
  if (!votable) return
  attempt(request(accountId, 'question.vote', { question_id: question.id, on: !question.voted }))
}
</script>

<template>
  <li class="question" :class="question.state" data-question>
    <button
      v-if="question.state === 'shown'"
      type="button"
      class="votes"
      :aria-label="t('upvote', { count: question.votes })"
      :aria-describedby="id"
      :aria-pressed="question.voted"
      :aria-disabled="!votable"
      @click="vote"
    >
      <ChevronUp :size="17" aria-hidden="true" />{{ question.votes.toLocaleString() }}
    </button>
    <span v-else class="votes" role="img" :aria-label="t('votes', { count: question.votes })">
      <component :is="question.state === 'waiting' ? Clock : Check" :size="16" />
      <template v-if="question.votes">{{ question.votes.toLocaleString() }}</template>
    </span>
    <div class="words">
      <p :id dir="auto">{{ question.text }}</p>
      <div class="about fine">
        <span>{{ formatTime(question.created_at) }}</span>
        <span v-if="question.mine" class="mine">{{ t('yours') }}</span>
        <div class="actions">
          <template v-if="moderator">
            <UiButton
              v-if="question.state === 'waiting'"
              small
              :icon="Eye"
              :aria-describedby="id"
              @click="moveQuestion(accountId, question, 'shown')"
            >
              {{ t('show') }}
            </UiButton>
            <UiIconButton
              v-else-if="question.state === 'shown'"
              :icon="Check"
              :label="t('mark_answered')"
              :aria-describedby="id"
              @click="moveQuestion(accountId, question, 'answered')"
            />
            <UiMenu align="end" :items="() => moderatorMenu(accountId, question)">
              <UiIconButton :icon="Ellipsis" :label="t('manage')" :aria-describedby="id" />
            </UiMenu>
          </template>
          <UiIconButton
            v-else-if="question.mine"
            :icon="Trash2"
            :label="t('delete')"
            :aria-describedby="id"
            @click="askToDelete(accountId, question)"
          />
        </div>
      </div>
    </div>
  </li>
</template>

<style scoped>
.question {
  display: flex;
  align-items: start;
  gap: 10px;
  padding: 10px;
  border: 1px solid var(--line);
  border-radius: var(--radius-lg);
  background: var(--raised);
}
.waiting {
  border-color: var(--line-strong);
  border-style: dashed;
}
.answered {
  background: none;
  color: var(--muted);
}
.votes {
  display: grid;
  flex: none;
  place-content: center;
  justify-items: center;
  min-inline-size: 44px;
  block-size: 48px;
  border-radius: var(--radius);
  color: var(--muted);
  font-size: var(--text-sm);
  font-weight: 600;
  font-variant-numeric: tabular-nums;
  line-height: 1.2;
}
button.votes {
  border: 1px solid var(--line-medium);
  color: var(--text);
  transition: background var(--quick);
}
button.votes:hover {
  border-color: var(--accent);
}
button.votes[aria-pressed='true'] {
  border-color: var(--accent-fill);
  background: var(--accent-fill);
  color: var(--on-fill);
}
button.votes[aria-disabled='true'] {
  border-color: transparent;
  cursor: default;
}
.words {
  display: grid;
  flex: 1;
  grid-template-columns: minmax(0, 1fr);
  gap: 2px;
  overflow-wrap: anywhere;
}
p {
  font-size: var(--text-message);
}
.about,
.actions {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  column-gap: 6px;
}
.actions {
  column-gap: 2px;
  margin-inline-start: auto;
}
.mine {
  padding-inline: 6px;
  border-radius: var(--radius-sm);
  background: var(--accent-soft);
  color: var(--accent);
  font-size: var(--text-xs);
  font-weight: 600;
}
</style>
