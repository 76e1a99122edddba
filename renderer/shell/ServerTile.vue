<script setup lang="ts">
import { Ban, LogOut, WifiOff } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import { isBanned } from '../composer/barrier'
import UiBadge from '../ui/UiBadge.vue'
import { initials } from '../ui/wording'
import { t } from './words'

const { account } = defineProps<{ account: AccountView; current: boolean }>()

const troubles = {
  offline: { icon: WifiOff, words: t('tileOffline') },
  signed_out: { icon: LogOut, words: t('tileSignedOut') },
  banned: { icon: Ban, words: t('tileBanned') },
  online: null,
  connecting: null,
}

function total(part: 'unread' | 'urgent'): number {
  return Object.values(account.badges).reduce((sum, badge) => sum + badge[part], 0)
}

const unread = computed(() => total('unread'))
const urgent = computed(() => total('urgent'))
const trouble = computed(() => troubles[isBanned(account) ? 'banned' : account.status.state])
const label = computed(() =>
  [account.server.name, unread.value && t('unread', { count: unread.value }), trouble.value?.words]
    .filter(Boolean)
    .join(', '),
)
</script>

<template>
  <button
    class="tile"
    :class="{ unread }"
    :aria-current="current"
    :aria-label="label"
    :aria-description="urgent ? t('urgent', { count: urgent }) : undefined"
    :title="label"
    :data-initials="initials(account.server.name, 2)"
  >
    <UiBadge v-if="urgent" class="count" :count="urgent" />
    <span v-if="trouble" class="trouble"
      ><component :is="trouble.icon" :size="12" aria-hidden="true"
    /></span>
  </button>
</template>

<style scoped>
.tile {
  position: relative;
  padding-block-start: 3px;
  background: var(--rail-tile);
  font-size: var(--text-message);
  font-weight: 640;
  text-align: center;
}
.tile::after {
  content: attr(data-initials);
}
.tile:hover {
  background: var(--accent-fill);
}
.tile[aria-current='true'] {
  background: var(--amber);
  color: var(--on-amber);
}
.unread::before {
  content: '';
  position: absolute;
  inset-block-start: 19px;
  inset-inline-start: -16px;
  inline-size: 8px;
  block-size: 8px;
  border-radius: 50%;
  background: var(--on-rail);
}
.count,
.trouble {
  position: absolute;
  inset-inline-end: -5px;
  box-shadow: 0 0 0 3px var(--rail);
}
.count {
  inset-block-start: -3px;
}
.trouble {
  inset-block-end: -4px;
  display: grid;
  padding: 2px;
  border-radius: 50%;
  background: var(--rail);
  color: var(--on-rail);
}
</style>
