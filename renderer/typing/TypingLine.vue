<script setup lang="ts">
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { nameOf } from '../people/directory'
import { formatList } from '../ui/wording'
import { useTyping } from './typing'
import { t } from './words'

const NAMED = 3

const { account, channel, threadId } = defineProps<{
  account: AccountView
  channel: Channel
  threadId?: string
}>()
const typing = useTyping()

const sentence = computed(() => {
  const names = typing
    .typistsIn(account.id, channel.id, threadId)
    .map(({ user_id }) => nameOf(account, user_id, channel))
  if (names.length > NAMED) return t('several')
  return names.length ? t('typing', { names: formatList(names), count: names.length }) : ''
})
</script>

<template>
  <p class="typing" aria-live="polite" data-typing>
    <template v-if="sentence">
      <span class="dots" aria-hidden="true"><i /><i /><i /></span>
      <span class="truncate">{{ sentence }}</span>
    </template>
  </p>
</template>

<style scoped>
/* Its room is always kept, so that the timeline does not move when someone starts to type. */
.typing {
  display: flex;
  flex: none;
  align-items: center;
  gap: 7px;
  block-size: 22px;
  padding-inline: 22px;
  color: var(--muted);
  font-size: var(--text-xs);
}
.dots {
  display: flex;
  gap: 3px;
}
i {
  inline-size: 4px;
  block-size: 4px;
  border-radius: 50%;
  background: currentColor;
  animation: pulse 600ms infinite alternate;
}
i:nth-child(2) {
  animation-delay: 200ms;
}
i:nth-child(3) {
  animation-delay: 400ms;
}
@keyframes pulse {
  to {
    opacity: 0.25;
  }
}
</style>
