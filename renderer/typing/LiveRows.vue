<script setup lang="ts">
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import PersonAvatar from '../people/PersonAvatar.vue'
import PersonName from '../people/PersonName.vue'
import { useTyping } from './typing'
import { toLiveText } from './typists'
import { t } from './words'

const SHOWN = 5
const LAST_CHARACTERS = 1000

const { account, channel, threadId } = defineProps<{
  account: AccountView
  channel: Channel
  threadId?: string
}>()
const typing = useTyping()

const rows = computed(() =>
  typing
    .typistsIn(account.id, channel.id, threadId)
    .filter(({ text }) => text?.trim())
    .slice(0, SHOWN)
    .map(({ user_id, text = '' }) => {
      const characters = [...toLiveText(text)]
      const cut = characters.length > LAST_CHARACTERS ? '…' : ''
      return { user_id, text: cut + characters.slice(-LAST_CHARACTERS).join('') }
    }),
)
</script>

<template>
  <!-- Screen readers are told who is typing, and then the message once it is final. -->
  <div aria-hidden="true">
    <div v-for="{ user_id, text } in rows" :key="user_id" class="live" data-live>
      <PersonAvatar class="face" :account :user-id="user_id" :size="36" />
      <p class="byline">
        <PersonName class="truncate" :account :user-id="user_id" :channel />
        <span class="caption">{{ t('live') }}</span>
      </p>
      <p class="text muted" dir="auto">{{ text }}</p>
    </div>
  </div>
</template>

<style scoped>
.live {
  position: relative;
  margin-block-start: 12px;
  padding-block: 2px;
  padding-inline: 68px 24px;
}
.live > .face {
  position: absolute;
  inset-block-start: 5px;
  inset-inline-start: 20px;
  opacity: 0.6;
}
.byline {
  display: flex;
  align-items: baseline;
  gap: 8px;
  font-weight: 600;
}
.caption {
  flex: none;
  color: var(--accent);
}
.text {
  overflow: clip;
  inline-size: fit-content;
  font-size: var(--text-message);
  line-height: 1.47;
  overflow-wrap: anywhere;
}
.text::after {
  content: '';
  margin-inline-start: 2px;
  border-inline-start: 2px solid var(--accent);
}
@media (max-width: 679px) {
  .live {
    padding-inline: 60px 18px;
  }
  .live > .face {
    inset-inline-start: 12px;
  }
}
</style>
