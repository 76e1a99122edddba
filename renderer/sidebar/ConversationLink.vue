<script setup lang="ts">
import { CircleAlert, Hash, Lock } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { partnerOf, titleOf } from '../channels/conversations'
import { presenceOf } from '../people/directory'
import { useNavigation } from '../shell/navigation'
import UiAvatar from '../ui/UiAvatar.vue'
import UiBadge from '../ui/UiBadge.vue'

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()
const navigation = useNavigation()

const direct = computed(() => channel.kind === 'dm')
const name = computed(() => (direct.value ? titleOf(account, channel) : channel.name))
const unread = computed(() => account.memberships[channel.id]?.unread ?? 0)
const unsent = computed(() =>
  account.outbox.some(({ channel_id, failure }) => failure && channel_id === channel.id),
)
const presence = computed(() =>
  direct.value ? presenceOf(account, partnerOf(account, channel)) : undefined,
)
const description = computed(() =>
  [
    presence.value,
    channel.kind === 'private' && 'private',
    unsent.value && 'a message was not sent',
  ]
    .filter(Boolean)
    .join(', '),
)
</script>

<template>
  <li>
    <button
      :class="{ unread }"
      :aria-current="navigation.channel?.id === channel.id"
      :aria-label="unread ? `${name}, ${unread} unread` : name"
      :aria-description="description"
      @click="navigation.open(account.id, channel.id)"
    >
      <UiAvatar v-if="direct" :name :size="22" :presence />
      <component
        :is="channel.kind === 'private' ? Lock : Hash"
        v-else
        :size="16"
        aria-hidden="true"
      />
      <span class="truncate"
        ><bdi>{{ name }}</bdi></span
      >
      <CircleAlert v-if="unsent" class="unsent" :size="15" aria-hidden="true" />
      <UiBadge v-if="unread" :count="unread" />
    </button>
  </li>
</template>

<style scoped>
button {
  display: flex;
  align-items: center;
  gap: 9px;
  inline-size: 100%;
  block-size: 33px;
  margin-block-end: 1px;
  padding-inline: 8px;
  border-radius: var(--radius);
  outline-offset: -2px;
  color: var(--muted);
  font-weight: 490;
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
svg {
  margin-inline: 3px;
}
.truncate {
  flex: 1;
}
.unsent {
  color: var(--danger);
}
</style>
