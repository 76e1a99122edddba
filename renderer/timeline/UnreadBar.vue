<script setup lang="ts">
import { ArrowUp, Check } from 'lucide-vue-next'
import { t } from './words'

defineProps<{ count: number; capped: boolean }>()
defineEmits<{ jump: []; read: [] }>()
</script>

<template>
  <div class="bar">
    <button type="button" class="jump" @click="$emit('jump')">
      <ArrowUp :size="15" aria-hidden="true" />
      <strong class="truncate">{{ t(capped ? 'unreadAtLeast' : 'unread', { count }) }}</strong>
      <span class="hint truncate">{{ t('jumpToUnread') }}</span>
    </button>
    <button type="button" @click="$emit('read')">
      <Check :size="15" aria-hidden="true" />{{ t('markRead') }}
    </button>
  </div>
</template>

<style scoped>
.bar {
  position: absolute;
  z-index: 2;
  inset-block-start: 0;
  inset-inline: 16px;
  display: flex;
  overflow: hidden;
  border-radius: 0 0 var(--radius) var(--radius);
  background: var(--amber);
  color: var(--on-amber);
  font-size: var(--text-sm);
  box-shadow: var(--shadow-sm);
}
button {
  display: flex;
  align-items: center;
  gap: 6px;
  padding: 6px 12px;
  outline-color: var(--on-amber);
  outline-offset: -3px;
  font-weight: 560;
  white-space: nowrap;
}
button:hover {
  background: rgb(255 255 255 / 22%);
}
.jump {
  flex: 1;
  min-inline-size: 0;
}
.hint {
  flex: 1;
  font-weight: 400;
}
@media (pointer: coarse) {
  button {
    min-block-size: var(--target);
  }
}
@media (max-width: 679px) {
  .bar {
    inset-inline: 8px;
  }
}
</style>
