<script setup lang="ts">
import { ChartBar } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import PollBallot from './PollBallot.vue'
import { t } from './words'

const { account, pollId } = defineProps<{
  account: AccountView
  channel: Channel
  pollId: string
}>()
const poll = computed(() => account.polls[pollId])
</script>

<template>
  <div class="poll-card">
    <PollBallot v-if="poll" :key="poll.id" :account :channel :poll />
    <p v-else class="cluster muted"><ChartBar :size="16" aria-hidden="true" />{{ t('gone') }}</p>
  </div>
</template>

<style scoped>
.poll-card {
  max-inline-size: 440px;
  margin-block: 4px;
  padding: 10px 12px 12px;
  border: 1px solid var(--line);
  border-radius: var(--radius-lg);
  background: var(--raised);
  font-size: var(--text-md);
}
</style>
