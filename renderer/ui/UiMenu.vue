<script setup lang="ts">
import {
  DropdownMenuContent,
  DropdownMenuItem,
  DropdownMenuRoot,
  DropdownMenuTrigger,
} from 'reka-ui'
import type { MenuItem } from './menu'

defineProps<{ items: MenuItem[] }>()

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
    <DropdownMenuRoot :modal="false">
      <DropdownMenuTrigger as-child><slot /></DropdownMenuTrigger>
      <DropdownMenuContent
        class="menu arriving"
        align="start"
        :side-offset="4"
        @close-auto-focus="afterClosing"
      >
        <DropdownMenuItem
          v-for="item in items"
          :key="item.label"
          class="item"
          @select="select(item)"
        >
          <component :is="item.icon" :size="16" aria-hidden="true" />{{ item.label }}
        </DropdownMenuItem>
      </DropdownMenuContent>
    </DropdownMenuRoot>
  </div>
</template>

<style scoped>
.anchor :deep(.menu) {
  z-index: 5;
  min-inline-size: 224px;
  padding: 5px;
  border: 1px solid var(--line);
  border-radius: var(--radius-lg);
  outline: 0;
  background: var(--raised);
  box-shadow: var(--shadow);
}
.anchor :deep(.item) {
  display: flex;
  align-items: center;
  gap: 10px;
  padding: 7px 10px;
  border-radius: var(--radius);
  outline: 0;
  cursor: pointer;
}
.anchor :deep(.item[data-highlighted]) {
  background: var(--accent-fill);
  color: var(--on-fill);
}
</style>
