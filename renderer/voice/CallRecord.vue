<script setup lang="ts">
import { PhoneIncoming, PhoneMissed, PhoneOutgoing } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Message } from '../../protocol/messages'
import UiButton from '../ui/UiButton.vue'
import { formatMoment, formatTime } from '../ui/wording'
import { useCall } from './call'
import { describeRecord } from './outcomes'
import { t } from './words'

const { record, outgoing } = defineProps<{
  account: AccountView
  peerId: string
  record: NonNullable<Message['call']>
  time: number
  outgoing: boolean
}>()
const { phone } = useCall()

const words = computed(() => describeRecord(record, outgoing))
const icon = computed(() =>
  words.value.missed ? PhoneMissed : outgoing ? PhoneOutgoing : PhoneIncoming,
)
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
      v-if="words.missed"
      kind="link"
      small
      :disabled="account.status.state !== 'online' || phone.engaged"
      @click="phone.dial(account.id, peerId)"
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
</style>
