<script setup lang="ts">
import {
  DropdownMenuContent,
  DropdownMenuItem,
  DropdownMenuRoot,
  DropdownMenuTrigger,
} from 'reka-ui'
import { computed } from 'vue'
import type { MessageAction } from './actions'
import { t } from './words'

const { at } = defineProps<{ actions: MessageAction[]; at: { x: number; y: number } }>()
const emit = defineEmits<{ close: [chosen?: MessageAction] }>()

const point = computed(() => ({ left: `${at.x}px`, top: `${at.y}px` }))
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
