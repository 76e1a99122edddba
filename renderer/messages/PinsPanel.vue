<script setup lang="ts">
import { CloudOff, Pin, PinOff } from 'lucide-vue-next'
import { computed, shallowRef, watch } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import type { Message } from '../../protocol/messages'
import { request } from '../bridge/commands'
import { mayAdd } from '../composer/barrier'
import { useNavigation } from '../shell/navigation'
import { newerCopy } from '../timeline/history'
import { useAction } from '../ui/action'
import { touch } from '../ui/screen'
import { attempt } from '../ui/toasts'
import UiEmptyState from '../ui/UiEmptyState.vue'
import UiIconButton from '../ui/UiIconButton.vue'
import UiLoading from '../ui/UiLoading.vue'
import UiPanel from '../ui/UiPanel.vue'
import { onMessages } from './lookup'
import MessagePreview from './MessagePreview.vue'
import { t } from './words'

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()
const navigation = useNavigation()
const pins = shallowRef<Message[]>([])
const online = computed(() => account.status.state === 'online')
const mayPin = computed(() => mayAdd(account, 'pin', channel))
const advice = computed(() => {
  if (!mayPin.value) return t('noPinsNotAllowed')
  return t(touch.value ? 'noPinsTouch' : 'noPinsAdvice')
})

function take(messages: Message[]): void {
  const byId = new Map(pins.value.map((one) => [one.id, one]))
  for (const one of messages) byId.set(one.id, newerCopy(byId.get(one.id), one))
  pins.value = [...byId.values()]
    .filter(({ pinned_at, seq }) => pinned_at && seq > (channel.cleared_seq ?? 0))
    .sort((a, b) => (b.pinned_at ?? 0) - (a.pinned_at ?? 0))
}

const loading = useAction(async () => {
  pins.value = []
  take((await request(account.id, 'pin.list', { channel_id: channel.id })).messages)
})

function unpin({ id }: Message): void {
  attempt(request(account.id, 'message.pin', { message_id: id, on: false }))
}

onMessages(account.id, channel.id, (messages, reset) => {
  take(messages)
  if (reset && online.value) void loading.run()
})
watch(
  () => channel.cleared_seq,
  () => take([]),
)
watch(online, (now) => now && loading.run(), { immediate: true })
</script>

<template>
  <UiPanel :title="t('pins')" @close="navigation.panel = null">
    <UiEmptyState
      v-if="!online && !pins.length"
      :icon="CloudOff"
      :title="t('pinsOffline')"
      :text="t('pinsOfflineAdvice')"
    />
    <UiLoading v-else :action="loading" :label="t('pinsLoading')">
      <ul v-if="pins.length" class="cards">
        <li v-for="message in pins" :key="message.id">
          <MessagePreview :account :message />
          <UiIconButton
            v-if="mayPin"
            class="unpin"
            :icon="PinOff"
            :label="t('unpin')"
            @click="unpin(message)"
          />
        </li>
      </ul>
      <UiEmptyState v-else :icon="Pin" :title="t('noPins')" :text="advice" />
    </UiLoading>
  </UiPanel>
</template>

<style scoped>
ul {
  padding: 12px;
}
li {
  position: relative;
}
li :deep(.heading) {
  margin-inline-end: calc(var(--target) - 6px);
}
.unpin {
  position: absolute;
  inset-block-start: 4px;
  inset-inline-end: 4px;
}
</style>
