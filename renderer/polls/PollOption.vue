<script setup lang="ts">
import { CircleCheck } from 'lucide-vue-next'
import { computed } from 'vue'
import type { Poll } from '../../protocol/polls'
import { formatPercent } from '../ui/wording'
import { t } from './words'

const { poll, option } = defineProps<{
  poll: Poll
  option: Poll['options'][number]
  group: string
  votable: boolean
  checked: boolean
}>()
const emit = defineEmits<{ tick: [] }>()

const result = computed(() => {
  if (!poll.results || (poll.state === 'draft' && poll.results.voters === 0)) return null
  const { votes, voters } = poll.results
  const count = votes[option.id] ?? 0
  const won = poll.state === 'closed' && count > 0 && count === Math.max(...Object.values(votes))
  return { count, share: count / (voters || 1), won }
})
</script>

<template>
  <component
    :is="votable ? 'label' : 'div'"
    class="option"
    :class="{ checked, won: result?.won }"
    data-option
  >
    <span v-if="result" class="bar" :style="{ inlineSize: `${result.share * 100}%` }" />
    <input
      v-if="votable"
      :type="poll.kind === 'single' ? 'radio' : 'checkbox'"
      :name="group"
      :checked
      @change="emit('tick')"
    />
    <span class="text"
      ><bdi>{{ option.text }}</bdi></span
    >
    <CircleCheck
      v-if="poll.answers.includes(option.id)"
      class="own"
      :size="15"
      role="img"
      :aria-label="t('your_vote')"
    />
    <span v-if="result" class="result" aria-live="off">
      <span class="fine">{{ t('votes', { count: result.count }) }}</span>
      <strong>{{ formatPercent(result.share) }}</strong>
    </span>
  </component>
</template>

<style scoped>
.option {
  position: relative;
  isolation: isolate;
  display: flex;
  align-items: center;
  gap: 8px;
  overflow: hidden;
  min-block-size: 36px;
  padding: 6px 10px;
  border: 1px solid var(--line);
  border-radius: var(--radius);
}
label {
  cursor: pointer;
}
label:hover {
  border-color: var(--line-strong);
}
.option.checked {
  border-color: var(--accent);
}
.bar {
  position: absolute;
  z-index: -1;
  inset-block: 0;
  inset-inline-start: 0;
  background: var(--accent-soft);
  transition: inline-size 300ms ease-out;
}
input {
  flex: none;
}
.text {
  flex: 1;
}
.won .text {
  font-weight: 600;
}
.own {
  color: var(--accent);
}
.result {
  display: flex;
  flex: none;
  align-items: baseline;
  gap: 4px;
  font-size: var(--text-sm);
  font-variant-numeric: tabular-nums;
}
.result > .fine {
  font-size: var(--text-xs);
}
strong {
  min-inline-size: 5ch;
  text-align: end;
}
</style>
