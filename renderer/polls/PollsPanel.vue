<script setup lang="ts">
import { ChartBar, Plus, Trash2 } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import PollsSwitch from '../channels/PollsSwitch.vue'
import AudienceButton from '../invites/AudienceButton.vue'
import { allowed } from '../people/roles'
import { useNavigation } from '../shell/navigation'
import UiButton from '../ui/UiButton.vue'
import UiEmptyState from '../ui/UiEmptyState.vue'
import UiNotice from '../ui/UiNotice.vue'
import UiPanel from '../ui/UiPanel.vue'
import { composePoll } from './editing'
import { askToDeleteAll } from './moderating'
import PollCard from './PollCard.vue'
import { t } from './words'

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()
const navigation = useNavigation()

const ORDER = ['open', 'draft', 'closed', 'archived']

const moderator = computed(() => allowed(account, 'manage_polls', channel))
const polls = computed(() =>
  Object.values(account.polls)
    .filter((poll) => poll.channel_id === channel.id)
    .sort((a, b) => ORDER.indexOf(a.state) - ORDER.indexOf(b.state) || b.created_at - a.created_at),
)
const emptiness = computed(() => {
  if (channel.kind === 'dm') return { title: t('none_title'), text: t('not_direct') }
  const why = channel.polls_enabled ? 'none' : 'off'

  return { title: t(`${why}_title`), text: t(`${why}_${moderator.value ? 'moderator' : 'member'}`) }
})
</script>

<template>
  <UiPanel :title="t('polls')" @close="navigation.panel = null">
    <div class="polls">
      <PollsSwitch v-if="moderator" class="allow" :account :channel />
      <UiNotice v-else-if="!channel.polls_enabled && polls.length > 0">
        {{ t('off_member') }}
      </UiNotice>
      <AudienceButton v-if="channel.polls_enabled" :account :channel />
      <UiEmptyState v-if="polls.length === 0" :icon="ChartBar" v-bind="emptiness" />
      <PollCard v-for="poll in polls" :key="poll.id" :account :channel :poll-id="poll.id" />
    </div>
    <template v-if="moderator && (channel.polls_enabled || polls.length > 0)" #footer>
      <div class="cluster buttons">
        <UiButton
          v-if="channel.polls_enabled"
          kind="primary"
          :icon="Plus"
          @click="composePoll(account, channel)"
        >
          {{ t('new_poll') }}
        </UiButton>
        <UiButton v-if="polls.length > 0" :icon="Trash2" @click="askToDeleteAll(account, polls)">
          {{ t('delete_all') }}
        </UiButton>
      </div>
    </template>
  </UiPanel>
</template>

<style scoped>
.polls {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 4px;
  padding: 4px 12px 12px;
}
.allow {
  padding-block-end: 6px;
  padding-inline: 4px;
}
.buttons {
  padding: 10px 12px;
}
.buttons > * {
  flex: 1;
}
</style>
