<script setup lang="ts">
import { Radio, Send } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { TrafficEntry } from '../../protocol/traffic'
import { formatInstant } from '../ui/wording'
import { describeTraffic } from './wording'
import { t } from './words'

const { account, entry } = defineProps<{ account: AccountView; entry: TrafficEntry }>()
const words = computed(() => describeTraffic(account, entry))
</script>

<template>
  <li class="entry">
    <component :is="entry.kind === 'topic' ? Radio : Send" :size="16" aria-hidden="true" />
    <div>
      <p class="route">{{ words.route }}</p>
      <p v-if="words.content" class="code" dir="auto">{{ words.content }}</p>
      <p class="fine">{{ words.facts.join(' · ') }}</p>
      <p v-if="entry.kind === 'addressed' && entry.cause" class="cause">{{ t(entry.cause) }}</p>
    </div>
    <div class="end">
      <time class="fine">{{ formatInstant(entry.at) }}</time>
      <span v-if="entry.kind === 'addressed'" class="state" :class="entry.state">{{
        t(entry.state)
      }}</span>
    </div>
  </li>
</template>

<style scoped>
.entry {
  display: grid;
  grid-template-columns: auto minmax(0, 1fr) auto;
  gap: 10px;
  padding-block: 9px;
  overflow-wrap: anywhere;
}
.entry + .entry {
  border-block-start: 1px solid var(--line);
}
svg {
  margin-block-start: 2px;
  color: var(--muted);
}
.route {
  font-weight: 560;
}
.cause {
  color: var(--danger);
  font-size: var(--text-sm);
}
.end {
  display: flex;
  flex-direction: column;
  align-items: flex-end;
  gap: 4px;
  font-variant-numeric: tabular-nums;
}
.state {
  padding: 1px 8px;
  border-radius: var(--target);
  background: var(--accent-soft);
  color: var(--accent);
  font-size: var(--text-xs);
  font-weight: 600;
}
.state.pending,
.state.rejected {
  background: var(--warning-soft);
  color: var(--warning);
}
.state.failed {
  background: var(--danger-soft);
  color: var(--danger);
}
</style>
