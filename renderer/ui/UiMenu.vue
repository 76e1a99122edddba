<script setup lang="ts">
import { Check } from 'lucide-vue-next'
import {
  ContextMenuContent,
  ContextMenuItem,
  ContextMenuRoot,
  ContextMenuTrigger,
  DropdownMenuContent,
  DropdownMenuItem,
  DropdownMenuRoot,
  DropdownMenuTrigger,
} from 'reka-ui'
import { toValue } from 'vue'
import type { MenuItem } from './menu'

const { context, align = 'start' } = defineProps<{
  items: MenuItem[] | (() => MenuItem[])
  /** Opens by the right button or the menu key, and leaves a click to its trigger. */
  context?: boolean
  align?: 'start' | 'end'
}>()
const [MenuRoot, MenuTrigger, MenuContent, MenuEntry] = context
  ? [ContextMenuRoot, ContextMenuTrigger, ContextMenuContent, ContextMenuItem]
  : [DropdownMenuRoot, DropdownMenuTrigger, DropdownMenuContent, DropdownMenuItem]

let chosen: MenuItem | null = null

// Waits for the focus to be back on the trigger, so that a dialog returns it there as well.
function afterClosing(): void {
  const item = chosen
  chosen = null
  if (item) setTimeout(() => setTimeout(item.choose))
}

function select(item: MenuItem): void {
  chosen = item
}
</script>

<template>
  <div class="anchor">
    <MenuRoot :modal="false">
      <MenuTrigger as-child><slot /></MenuTrigger>
      <MenuContent
        class="menu arriving"
        v-bind="context ? {} : { align, sideOffset: 4 }"
        :collision-padding="8"
        @close-auto-focus="afterClosing"
      >
        <template v-for="(item, index) in toValue(items)" :key="item.label">
          <div v-if="index && item.section !== undefined" class="rule" role="separator" />
          <div v-if="item.section" class="caption">{{ item.section }}</div>
          <MenuEntry
            class="item"
            :role="item.checked === undefined ? 'menuitem' : 'menuitemradio'"
            :aria-checked="item.checked"
            @select="select(item)"
          >
            <component :is="item.icon" v-if="item.icon" :size="16" aria-hidden="true" />
            {{ item.label }}
            <Check v-if="item.checked" class="tick" :size="16" aria-hidden="true" />
          </MenuEntry>
        </template>
      </MenuContent>
    </MenuRoot>
  </div>
</template>

<style scoped>
.anchor :deep(.menu .caption) {
  padding: 5px 10px 3px;
}
.anchor :deep(.rule) {
  margin: 5px -5px;
  border-block-start: 1px solid var(--line);
}
.tick {
  margin-inline-start: auto;
}
</style>
