<script setup lang="ts">
import { Lock, MessageSquare, PhoneOff, Settings, Volume2 } from 'lucide-vue-next'
import { computed, nextTick } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import ChannelEmblem from '../channels/ChannelEmblem.vue'
import ChannelMarks from '../channels/ChannelMarks.vue'
import { enterChannel, joinChannel } from '../channels/joining'
import { marksOf } from '../channels/marks'
import { channelMoveItems } from '../channels/moving'
import { allowed } from '../people/roles'
import { showDialog } from '../shell/dialogs'
import { useNavigation } from '../shell/navigation'
import type { MenuItem } from '../ui/menu'
import { attempt } from '../ui/toasts'
import UiBadge from '../ui/UiBadge.vue'
import UiIconButton from '../ui/UiIconButton.vue'
import UiMenu from '../ui/UiMenu.vue'
import { useRoom } from '../voice/room'
import RoomPerson from './RoomPerson.vue'
import { t } from './words'

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()
const navigation = useNavigation()
const room = useRoom()

const here = computed(
  () => room.place?.account.id === account.id && room.place.channel_id === channel.id,
)
// Without the server, nobody knows who is there.
const people = computed(() =>
  account.status.state === 'online' ? (account.rooms[channel.id]?.participants ?? []) : [],
)
const badge = computed(() => account.badges[channel.id])
const chatLabel = computed(() => {
  const count = badge.value?.unread
  return t(count ? 'chatUnread' : 'chat', { name: channel.name, count: count ?? 0 })
})
/** Who talks in a locked channel is known only inside it. */
const shut = computed(() => channel.locked && !account.memberships[channel.id])
const joinable = computed(() => !here.value && allowed(account, 'join_voice', channel))
const label = computed(() => {
  const { name } = channel
  return here.value ? name : t(joinable.value ? 'joinChannel' : 'openChannel', { name })
})
const description = computed(() => {
  const count = people.value.length
  const company = here.value ? t('here') : count ? t('people', { count }) : t('empty')
  return [
    !shut.value && company,
    channel.kind === 'private' && t('private'),
    ...marksOf(channel).map((mark) => mark.label),
  ]
    .filter(Boolean)
    .join(', ')
})

const openChat = (): Promise<boolean> => enterChannel(account, channel)

async function openSettings(): Promise<void> {
  if (!(await openChat())) return
  // A change of conversation closes the settings of the one before.
  await nextTick()
  showDialog('channel_settings')
}

async function join(): Promise<void> {
  if (!shut.value || (await joinChannel(account, channel))) await room.join(account.id, channel.id)
}

function items(): MenuItem[] {
  return [
    ...(here.value ? [{ label: t('leave'), icon: PhoneOff, choose: () => room.leave() }] : []),
    ...(joinable.value ? [{ label: t('join'), icon: Volume2, choose: () => attempt(join()) }] : []),
    { label: t('openChat'), icon: MessageSquare, choose: () => attempt(openChat()) },
    { label: t('settings'), icon: Settings, choose: () => attempt(openSettings()) },
    ...channelMoveItems(account, channel),
  ]
}
</script>

<template>
  <li>
    <div class="row" :class="{ here, unread: badge?.unread }">
      <UiMenu class="door" :items context>
        <button
          class="enter"
          :aria-label="label"
          :aria-description="description"
          @click="attempt(joinable ? join() : openChat())"
        >
          <ChannelEmblem class="lead" :account :channel :size="22" />
          <span class="truncate"
            ><bdi>{{ channel.name }}</bdi></span
          >
          <Lock v-if="channel.kind === 'private'" :size="13" aria-hidden="true" />
          <ChannelMarks :channel aria-hidden="true" />
          <UiBadge v-if="badge?.urgent" :count="badge.urgent" />
        </button>
      </UiMenu>
      <UiIconButton
        class="chat"
        :icon="MessageSquare"
        :label="chatLabel"
        :aria-current="navigation.channel?.id === channel.id"
        @click="attempt(openChat())"
      />
    </div>
    <ul v-if="people.length" :aria-label="t('peopleIn', { name: channel.name })">
      <RoomPerson v-for="person in people" :key="person.user_id" :account :channel :person :here />
    </ul>
  </li>
</template>

<style scoped>
.row {
  display: flex;
  align-items: center;
  margin-block-end: 1px;
}
.door {
  flex: 1;
  min-inline-size: 0;
}
.enter {
  display: flex;
  align-items: center;
  gap: 9px;
  inline-size: 100%;
  block-size: calc(var(--target) + 1px);
  padding-inline: 8px;
  border-radius: var(--radius);
  outline-offset: -2px;
  color: var(--muted);
  font-weight: 490;
}
.enter:hover {
  background: var(--hover);
  color: var(--text);
}
.here .enter,
.unread .enter {
  color: var(--text);
}
.unread .enter {
  font-weight: 660;
}
.here .lead {
  color: var(--online);
}
.truncate {
  flex: 1;
}
.row .chat[aria-current='true'] {
  background: var(--accent-soft);
  color: var(--accent);
}
</style>
