<script lang="ts">
import { reactive } from 'vue'

/** By poll, so that one stays folded while the person looks elsewhere, and a new one shows. */
const unfolded = reactive(new Map<string, boolean>())
</script>

<script setup lang="ts">
import { ChevronDown, ChevronUp, Pin } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { low } from '../ui/screen'
import PollBallot from './PollBallot.vue'
import { t } from './words'

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()

const poll = computed(() =>
  Object.values(account.polls).find((one) => one.pinned && one.channel_id === channel.id),
)
const key = computed(() => `${account.id}/${poll.value?.id}`)
const expanded = computed(() => unfolded.get(key.value) ?? !low.value)

function toggle(): void {
  unfolded.set(key.value, !expanded.value)
}
</script>

<template>
  <section v-if="poll" class="pinned" :aria-label="t('pinned_poll')">
    <button type="button" class="fold" :aria-expanded="expanded" @click="toggle">
      <Pin :size="15" aria-hidden="true" />
      <strong :class="{ truncate: !expanded }"
        ><bdi>{{ poll.question }}</bdi></strong
      >
      <span v-if="!expanded" class="caption" aria-hidden="true">{{ t('pinned_poll') }}</span>
      <component :is="expanded ? ChevronUp : ChevronDown" :size="16" aria-hidden="true" />
    </button>
    <div v-if="expanded" class="body" tabindex="0">
      <PollBallot :key="poll.id" :account :channel :poll untitled />
    </div>
  </section>
</template>

<style scoped>
.pinned {
  flex: none;
  border-block-end: 1px solid var(--line);
  background: var(--raised);
}
.fold {
  display: flex;
  align-items: center;
  gap: 8px;
  inline-size: 100%;
  padding: 8px 18px;
  outline-offset: -2px;
}
.fold:hover {
  background: var(--hover-faint);
}
.fold > svg {
  color: var(--muted);
}
.caption {
  flex: none;
}
strong {
  flex: 1;
  overflow-wrap: anywhere;
}
.body {
  overflow-y: auto;
  max-block-size: 36vh;
  padding: 0 18px 10px;
  outline-offset: -2px;
}
.body > * {
  max-inline-size: 560px;
}
</style>
