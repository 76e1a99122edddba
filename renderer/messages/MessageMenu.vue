<script setup lang="ts">
import {
  DropdownMenuContent,
  DropdownMenuItem,
  DropdownMenuRoot,
  DropdownMenuTrigger,
} from 'reka-ui'
import { computed } from 'vue'
import { useBack } from '../ui/back'
import { touch } from '../ui/screen'
import type { MessageAction } from './actions'
import { t } from './words'

const USUAL = ['👍', '❤️', '😂', '🎉', '😮', '🙏']

const { actions, at } = defineProps<{ actions: MessageAction[]; at: { x: number; y: number } }>()
const emit = defineEmits<{ close: [chosen?: MessageAction]; react: [emoji: string] }>()

const point = computed(() => ({ left: `${at.x}px`, top: `${at.y}px` }))
const atHand = computed(() =>
  touch.value && actions.some(({ name }) => name === 'react') ? USUAL : [],
)

useBack(
  'overlay',
  () => touch.value,
  () => emit('close'),
)
</script>

<template>
  <Teleport to="body">
    <div class="anchor">
      <DropdownMenuRoot open :modal="false" @update:open="emit('close')">
        <DropdownMenuTrigger as-child>
          <button class="point" tabindex="-1" :style="point" :aria-label="t('actions')" />
        </DropdownMenuTrigger>
        <DropdownMenuContent
          class="menu arriving"
          align="start"
          :collision-padding="8"
          @close-auto-focus.prevent
        >
          <div v-if="atHand.length" class="quick" role="group">
            <DropdownMenuItem
              v-for="emoji in atHand"
              :key="emoji"
              class="item"
              :aria-label="t('reactWith', { emoji })"
              @select="emit('react', emoji)"
            >
              {{ emoji }}
            </DropdownMenuItem>
          </div>
          <DropdownMenuItem
            v-for="action in actions"
            :key="action.name"
            class="item"
            :class="action.name"
            @select.prevent="emit('close', action)"
          >
            <component :is="action.icon" :size="16" aria-hidden="true" />{{ action.label }}
            <kbd aria-hidden="true">{{ action.key }}</kbd>
          </DropdownMenuItem>
        </DropdownMenuContent>
      </DropdownMenuRoot>
    </div>
  </Teleport>
</template>

<style scoped>
.point {
  position: fixed;
}
.anchor :deep(.delete:not([data-highlighted])) {
  color: var(--danger);
}
.quick {
  display: flex;
  margin-block-end: 5px;
  padding-block-end: 5px;
  border-block-end: 1px solid var(--line);
}
.quick > :deep(.item) {
  flex: 1;
  justify-content: center;
  font-size: 1.5rem;
}
kbd {
  margin-inline-start: auto;
  color: var(--muted);
  font: var(--text-xs) var(--font);
  text-transform: capitalize;
}
[data-highlighted] kbd {
  color: inherit;
}
[dir='rtl'] .anchor :deep(.lucide-reply) {
  scale: -1 1;
}
</style>
