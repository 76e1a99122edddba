<script setup lang="ts">
import { Ellipsis } from 'lucide-vue-next'
import { computed } from 'vue'
import EmojiPicker from '../emoji/EmojiPicker.vue'
import UiIconButton from '../ui/UiIconButton.vue'
import type { MessageAction } from './actions'
import { t } from './words'

const AT_HAND = ['react', 'reply', 'thread', 'edit']

const { actions } = defineProps<{ actions: MessageAction[] }>()
const picking = defineModel<boolean>('picking', { required: true })
const emit = defineEmits<{ pick: [emoji: string]; more: [at: { x: number; y: number }] }>()

const atHand = computed(() => actions.filter(({ name }) => AT_HAND.includes(name)))

function more({ currentTarget }: MouseEvent): void {
  const { left, bottom } = (currentTarget as Element).getBoundingClientRect()
  emit('more', { x: left, y: bottom + 4 })
}
</script>

<template>
  <div class="actions" role="group" aria-live="off" :aria-label="t('actions')">
    <template v-for="{ name, icon, label, choose } in atHand" :key="name">
      <EmojiPicker v-if="name === 'react'" v-model:open="picking" @pick="emit('pick', $event)">
        <UiIconButton :icon :label />
      </EmojiPicker>
      <UiIconButton v-else :icon :label @click="choose" />
    </template>
    <UiIconButton :icon="Ellipsis" :label="t('more')" aria-haspopup="menu" @click="more" />
  </div>
</template>

<style scoped>
.actions {
  position: absolute;
  z-index: 1;
  inset-block-start: -22px;
  inset-inline-end: 14px;
  display: flex;
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: var(--raised);
  box-shadow: var(--shadow-sm);
}
[dir='rtl'] .actions :deep(.lucide-reply) {
  scale: -1 1;
}
/* At this size it would cover the first line of its message. */
@media (pointer: coarse) {
  .actions {
    inset-block: auto 100%;
  }
}
</style>
