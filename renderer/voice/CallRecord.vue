<script setup lang="ts">
import { PhoneIncoming, PhoneMissed, PhoneOutgoing } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import type { Message } from '../../protocol/messages'
import { partnerOf } from '../channels/conversations'
import UiButton from '../ui/UiButton.vue'
import { formatMoment, formatTime } from '../ui/wording'
import { useCall } from './call'
import { describeGroupRecord, describeRecord } from './outcomes'
import { mayCall } from './rights'
import { useRoom } from './room'
import { t } from './words'

const { account, channel, record, outgoing } = defineProps<{
  account: AccountView
  channel: Channel
  record: NonNullable<Message['call']>
  time: number
  outgoing: boolean
}>()
const { phone } = useCall()
const room = useRoom()

const words = computed(() =>
  (channel.kind === 'dm' ? describeRecord : describeGroupRecord)(record, outgoing),
)
const icon = computed(() =>
  words.value.missed ? PhoneMissed : outgoing ? PhoneOutgoing : PhoneIncoming,
)

function callBack(): Promise<void> {
  if (channel.kind === 'dm') return phone.dial(account.id, partnerOf(account, channel))
  return room.join(account.id, channel.id)
}
</script>

<template>
  <div
    class="record cluster"
    :class="{ missed: words.missed }"
    data-message
    data-status="sent"
    data-call
  >
    <span class="sign"><component :is="icon" :size="15" aria-hidden="true" /></span>
    <strong>{{ words.title }}</strong>
    <span v-if="words.detail" class="muted">{{ words.detail }}</span>
    <time :title="formatMoment(time)">{{ formatTime(time) }}</time>
    <UiButton
      v-if="words.missed && mayCall(account, channel)"
      kind="link"
      small
      :disabled="account.status.state !== 'online' || phone.engaged"
      @click="callBack"
      >{{ t('call_back') }}</UiButton
    >
  </div>
</template>

<style scoped>
.record {
  margin-block-start: 12px;
  padding-inline: 23px;
}
.sign {
  display: grid;
  place-items: center;
  inline-size: 30px;
  block-size: 30px;
  margin-inline-end: 7px;
  border-radius: 50%;
  background: var(--accent-soft);
  color: var(--accent);
}
.missed .sign {
  background: var(--danger-soft);
  color: var(--danger);
}
strong {
  font-weight: 540;
}
time {
  color: var(--muted);
  font-size: var(--text-xs);
}
@media (max-width: 679px) {
  .record {
    padding-inline: 15px;
  }
}
</style>
