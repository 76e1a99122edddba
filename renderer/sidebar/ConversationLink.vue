<script setup lang="ts">
import { BellOff, CheckCheck, CircleAlert, Pencil, PhoneCall } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { alertItems } from '../channels/alerts'
import ChannelEmblem from '../channels/ChannelEmblem.vue'
import ChannelMarks from '../channels/ChannelMarks.vue'
import { partnerOf, titleOf } from '../channels/conversations'
import { marksOf } from '../channels/marks'
import { channelMoveItems } from '../channels/moving'
import { markChannelsRead } from '../channels/reading'
import { hasDraft } from '../composer/drafts'
import { describePresence, presenceOf } from '../people/directory'
import { useNavigation } from '../shell/navigation'
import type { MenuItem } from '../ui/menu'
import { attempt } from '../ui/toasts'
import UiBadge from '../ui/UiBadge.vue'
import UiMenu from '../ui/UiMenu.vue'
import { t } from './words'

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()
const navigation = useNavigation()

const name = computed(() => channel.name || titleOf(account, channel))
const current = computed(() => navigation.channel?.id === channel.id)
const badge = computed(() => account.badges[channel.id] ?? { unread: 0, urgent: 0, muted: false })
const draft = computed(() => !current.value && hasDraft(account.id, channel.id))
const calling = computed(() => account.status.state === 'online' && channel.id in account.rooms)
const unsent = computed(() =>
  account.outbox.some(({ channel_id, failure }) => failure && channel_id === channel.id),
)
const description = computed(() => {
  const { urgent, muted } = badge.value
  const presence = channel.kind === 'dm' && presenceOf(account, partnerOf(account, channel))
  return [
    presence && describePresence(presence),
    (channel.kind === 'private' || channel.kind === 'group') && t(channel.kind),
    ...marksOf(channel).map(({ label }) => label),
    calling.value && t('calling'),
    urgent && t('urgent', { count: urgent }),
    muted && t('muted'),
    draft.value && t('draft'),
    unsent.value && t('unsent'),
  ]
    .filter(Boolean)
    .join(', ')
})

// A function, so that a long sidebar words no menu until one is opened.
function items(): MenuItem[] {
  return [
    {
      label: t('markRead'),
      icon: CheckCheck,
      choose: () => attempt(markChannelsRead(account, [channel])),
    },
    ...alertItems(account, channel.id),
    ...channelMoveItems(account, channel),
  ]
}
</script>

<template>
  <li>
    <UiMenu :items context>
      <button
        :class="{ unread: badge.unread, quiet: badge.muted }"
        :aria-current="current"
        :aria-label="badge.unread ? t('unread', { name, count: badge.unread }) : name"
        :aria-description="description"
        @click="navigation.open(account.id, channel.id)"
      >
        <ChannelEmblem class="lead" :account :channel :size="22" />
        <span class="truncate"
          ><bdi>{{ name }}</bdi></span
        >
        <ChannelMarks :channel aria-hidden="true" />
        <PhoneCall v-if="calling" class="calling" :size="14" aria-hidden="true" />
        <Pencil v-if="draft" :size="13" aria-hidden="true" />
        <BellOff v-if="badge.muted" :size="13" aria-hidden="true" />
        <CircleAlert v-if="unsent" class="unsent" :size="15" aria-hidden="true" />
        <UiBadge v-if="badge.urgent" :count="badge.urgent" />
      </button>
    </UiMenu>
  </li>
</template>

<style scoped>
button {
  display: flex;
  align-items: center;
  gap: 9px;
  inline-size: 100%;
  block-size: calc(var(--target) + 1px);
  margin-block-end: 1px;
  padding-inline: 8px;
  border-radius: var(--radius);
  outline-offset: -2px;
  color: var(--muted);
  font-weight: 490;
}
.quiet {
  color: var(--faint);
  font-weight: 400;
}
button:hover {
  background: var(--hover);
  color: var(--text);
}
button[aria-current='true'] {
  --behind: var(--accent-soft);
  background: var(--accent-soft);
  color: var(--accent);
  font-weight: 580;
}
.unread {
  color: var(--text);
  font-weight: 660;
}
.quiet .lead {
  opacity: 0.45;
}
.truncate {
  flex: 1;
}
.calling {
  color: var(--online);
}
.unsent {
  color: var(--danger);
}
</style>
