<script setup lang="ts">
import { Ellipsis, Pin } from 'lucide-vue-next'
import { computed, ref, useId, watch } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import type { Poll } from '../../protocol/polls'
import { request } from '../bridge/commands'
import { isEncrypted } from '../encryption/standing'
import { t as encryptionWords } from '../encryption/words'
import { allowed } from '../people/roles'
import { useAction } from '../ui/action'
import UiButton from '../ui/UiButton.vue'
import UiIconButton from '../ui/UiIconButton.vue'
import UiMenu from '../ui/UiMenu.vue'
import UiNotice from '../ui/UiNotice.vue'
import { isPublic, moderatorMenu, movePoll } from './moderating'
import PollOption from './PollOption.vue'
import { t } from './words'

const { account, channel, poll } = defineProps<{
  account: AccountView
  channel: Channel
  poll: Poll
  /** For a place that shows the question itself. */
  untitled?: boolean
}>()

const group = useId()
/** What is ticked but not sent yet. */
const ticked = ref<string[] | null>(null)

const moderator = computed(() => allowed(account, 'manage_polls', channel))
const online = computed(() => account.status.state === 'online')
const entitled = computed(() => allowed(account, 'vote', channel))
const votable = computed(
  () => poll.state === 'open' && channel.polls_enabled && online.value && entitled.value,
)
const chosen = computed(() => {
  const wanted = ticked.value ?? poll.answers
  return poll.options.map(({ id }) => id).filter((id) => wanted.includes(id))
})
const changed = computed(
  () => chosen.value.length > 0 && chosen.value.join() !== poll.answers.join(),
)
const turnout = computed(() => {
  if (!poll.results || (poll.state === 'draft' && poll.results.voters === 0)) return ''
  return poll.results.voters ? t('voters', { count: poll.results.voters }) : t('no_voters')
})
const audience = computed(() => {
  if (!isPublic(poll)) return t('results_hidden')
  if (poll.state === 'closed') return t('results_closed')
  if (!channel.polls_enabled) return t('voting_off')
  if (!entitled.value) return t('voting_denied')
  if (!online.value) return t('voting_offline')
  return t(poll.results ? 'results_open' : 'results_after_vote')
})

function tick(id: string): void {
  const others = poll.kind === 'single' ? [] : chosen.value.filter((other) => other !== id)
  ticked.value = poll.kind === 'multiple' && chosen.value.includes(id) ? others : [...others, id]
}

const vote = useAction(async () => {
  if (!changed.value) return
  const sent = ticked.value
  await request(account.id, 'poll.vote', { poll_id: poll.id, option_ids: chosen.value })
  if (ticked.value === sent) ticked.value = null
})

watch([() => poll.kind, () => poll.state], () => (ticked.value = null))
</script>

<template>
  <form
    class="ballot"
    role="group"
    :aria-label="t('poll_named', { question: poll.question })"
    @submit.prevent="vote.run()"
  >
    <div class="head">
      <div class="asked">
        <strong v-if="!untitled" dir="auto">{{ poll.question }}</strong>
        <div class="cluster fine">
          <span class="state" :class="poll.state">{{ t(poll.state) }}</span>
          <span v-if="poll.state !== 'closed'">{{ t(`choose_${poll.kind}`) }}</span>
          <span v-if="isEncrypted(account, channel.id) && !poll.encrypted">{{
            encryptionWords('poll_plain')
          }}</span>
          <Pin v-if="poll.pinned && !untitled" :size="13" role="img" :aria-label="t('pinned')" />
        </div>
      </div>
      <UiMenu v-if="moderator" align="end" :items="moderatorMenu(account, channel, poll)">
        <UiIconButton :icon="Ellipsis" :label="t('manage')" />
      </UiMenu>
    </div>
    <PollOption
      v-for="option in poll.options"
      :key="option.id"
      :poll
      :option
      :group
      :votable
      :checked="chosen.includes(option.id)"
      @tick="tick(option.id)"
    />
    <UiNotice v-if="vote.failure" tone="danger">{{ vote.failure.message }}</UiNotice>
    <div class="foot">
      <p class="fine" aria-live="off">{{ turnout }} {{ audience }}</p>
      <UiButton
        v-if="votable"
        type="submit"
        small
        :kind="changed ? 'primary' : 'plain'"
        :class="{ idle: !changed }"
        :busy="vote.busy"
        :aria-disabled="!changed || vote.busy"
      >
        {{ t(poll.answers.length > 0 ? 'change_vote' : 'vote') }}
      </UiButton>
      <UiButton
        v-else-if="poll.state === 'draft' && channel.polls_enabled"
        small
        @click="movePoll(account, poll, 'open')"
      >
        {{ t('to_open') }}
      </UiButton>
    </div>
  </form>
</template>

<style scoped>
.ballot,
.asked {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 6px;
  overflow-wrap: anywhere;
}
.head,
.foot {
  display: flex;
  justify-content: space-between;
  gap: 10px;
}
.asked {
  flex: 1;
  align-content: center;
  gap: 3px;
  padding-block: 2px;
}
strong {
  font-size: var(--text-message);
}
.state {
  padding-inline: 7px;
  border-radius: var(--radius-sm);
  background: var(--hover);
  font-size: var(--text-xs);
  font-weight: 600;
}
.open {
  background: var(--accent-soft);
  color: var(--accent);
}
.draft {
  background: var(--warning-soft);
  color: var(--warning);
}
.foot {
  align-items: center;
  margin-block-start: 2px;
}
.foot > p {
  font-size: var(--text-xs);
}
.foot > button {
  flex: none;
}
.foot > .idle {
  color: var(--muted);
  cursor: default;
}
</style>
