<script setup lang="ts">
import { SmilePlus } from 'lucide-vue-next'
import { computed, ref } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import type { Message } from '../../protocol/messages'
import { mayAdd } from '../composer/barrier'
import EmojiPicker from '../emoji/EmojiPicker.vue'
import { nameOf } from '../people/directory'
import { formatList } from '../ui/wording'
import { react } from './actions'
import { t } from './words'

const NAMED = 10

const { account, channel, message } = defineProps<{
  account: AccountView
  channel: Channel
  message: Message
}>()
const picking = ref(false)
const mayReact = computed(() => mayAdd(account, 'react', channel))

const chips = computed(() =>
  (message.reactions ?? []).map(({ emoji, user_ids }) => {
    const names = user_ids.slice(0, NAMED).map((id) => nameOf(account, id, channel))
    if (user_ids.length > NAMED) names.push(t('others', { count: user_ids.length - NAMED }))
    return {
      emoji,
      count: user_ids.length.toLocaleString(),
      own: user_ids.includes(account.me.id),
      who: t('reactedBy', { names: formatList(names), emoji }),
    }
  }),
)
</script>

<template>
  <div class="reactions">
    <button
      v-for="{ emoji, count, own, who } in chips"
      :key="emoji"
      type="button"
      class="chip"
      :aria-pressed="own"
      :aria-label="t('chip', { emoji, number: count, who })"
      :aria-disabled="!mayReact || undefined"
      :title="who"
      @click="mayReact && react(account, message, emoji, !own)"
    >
      <span class="emoji">{{ emoji }}</span>{{ count }}
    </button>
    <EmojiPicker
      v-if="mayReact && chips.length < account.limits.reactions_per_message"
      v-model:open="picking"
      @pick="react(account, message, $event, true)"
    >
      <button type="button" class="chip add" :aria-label="t('reactToo')" :title="t('reactToo')">
        <SmilePlus :size="15" aria-hidden="true" />
      </button>
    </EmojiPicker>
  </div>
</template>

<style scoped>
.reactions {
  display: flex;
  flex-wrap: wrap;
  gap: 4px;
  margin-block: 3px;
}
.chip {
  display: flex;
  align-items: center;
  gap: 5px;
  block-size: 26px;
  padding-inline: 8px;
  border: 1px solid var(--line);
  border-radius: 13px;
  background: var(--raised);
  color: var(--muted);
  font-size: var(--text-xs);
  font-weight: 600;
  font-variant-numeric: tabular-nums;
}
.chip[aria-disabled] {
  cursor: default;
}
.chip:hover:where(:not([aria-disabled])) {
  border-color: var(--line-strong);
}
.chip[aria-pressed='true'] {
  border-color: var(--accent);
  background: var(--accent-soft);
  color: var(--accent);
}
.add {
  background: none;
}
.emoji {
  color: var(--text);
  font-size: var(--text-message);
  font-weight: 400;
}
@media (pointer: coarse) {
  .reactions {
    gap: 8px 6px;
  }
  .chip {
    position: relative;
    block-size: 34px;
    padding-inline: 12px;
    border-radius: 17px;
  }
  .chip::before {
    content: '';
    position: absolute;
    inset: -6px -3px;
  }
}
</style>
