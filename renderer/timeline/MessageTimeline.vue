<script setup lang="ts">
import { useTimestamp } from '@vueuse/core'
import { ArrowDown } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { partnerOf, titleOf } from '../channels/conversations'
import { nameOf } from '../people/directory'
import UiButton from '../ui/UiButton.vue'
import { counted, formatDay } from '../ui/wording'
import CallRecord from '../voice/CallRecord.vue'
import ConversationIntro from './ConversationIntro.vue'
import HistoryEdge from './HistoryEdge.vue'
import MessageRow from './MessageRow.vue'
import { useTimeline } from './timeline'
import TimelineDivider from './TimelineDivider.vue'

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()
const {
  rows,
  messages,
  loading,
  stalled,
  hasOlder,
  hasNewer,
  following,
  resume,
  jumpToLatest,
  afterSending,
} = useTimeline(() => account, channel.id)

const now = useTimestamp({ interval: 60_000 })
const unread = computed(() => account.memberships[channel.id]?.unread ?? 0)
const online = computed(() => account.status.state === 'online')

defineExpose({ afterSending })
</script>

<template>
  <div class="timeline">
    <div
      ref="scroller"
      class="scroller"
      role="log"
      tabindex="0"
      :aria-label="`Messages in ${titleOf(account, channel)}`"
      :aria-busy="loading !== null"
    >
      <div ref="content" class="content">
        <HistoryEdge v-if="hasOlder" :trouble="stalled.older" :online @retry="resume" />
        <ConversationIntro v-else-if="messages.length || !hasNewer" :account :channel />

        <template v-for="row in rows" :key="row.key">
          <TimelineDivider
            v-if="row.startsDay || row.startsUnread"
            :day="row.startsDay ? formatDay(row.time, now) : ''"
            :unread="row.startsUnread"
          />
          <CallRecord
            v-if="row.call"
            :record="row.call"
            :time="row.time"
            :outgoing="row.author_id === account.me.id"
            :account
            :peer-id="partnerOf(account, channel)"
          />
          <MessageRow
            v-else
            :account-id="account.id"
            :author="nameOf(account, row.author_id)"
            :text="row.text"
            :time="row.time"
            :pending="row.pending"
            :starts-run="row.startsRun"
            :online
          />
        </template>

        <HistoryEdge
          v-if="hasNewer"
          :trouble="messages.length ? stalled.newer : stalled.latest"
          :online
          @retry="resume"
        />
      </div>
    </div>
    <UiButton
      v-if="!following"
      class="jump arriving"
      small
      :kind="unread ? 'primary' : 'plain'"
      :icon="ArrowDown"
      @click="jumpToLatest"
    >
      Jump to latest{{ unread ? ` · ${counted(unread, 'new message')}` : '' }}
    </UiButton>
  </div>
</template>

<style scoped>
.timeline {
  position: relative;
  display: flex;
  flex: 1;
  justify-content: center;
  min-block-size: 0;
}
.scroller {
  position: relative;
  flex: 1;
  overflow: hidden auto;
  overflow-anchor: none;
  outline-offset: -2px;
}
.content {
  display: flex;
  flex-direction: column;
  justify-content: flex-end;
  min-block-size: 100%;
  padding-block-end: 14px;
}
.jump {
  position: absolute;
  inset-block-end: 12px;
  box-shadow: var(--shadow);
}
</style>
