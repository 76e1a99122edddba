<script setup lang="ts">
import { LoaderCircle } from 'lucide-vue-next'
import type { Component } from 'vue'

const {
  kind = 'plain',
  type = 'button',
  icon = undefined,
} = defineProps<{
  kind?: 'primary' | 'plain' | 'danger' | 'link'
  type?: 'button' | 'submit'
  icon?: Component
  small?: boolean
  busy?: boolean
}>()
</script>

<template>
  <button :type class="button" :class="[kind, { small }]" :aria-disabled="busy || undefined">
    <LoaderCircle v-if="busy" :size="16" class="spinning" aria-hidden="true" />
    <component :is="icon" v-else-if="icon" :size="16" aria-hidden="true" />
    <slot />
  </button>
</template>

<style scoped>
.button {
  display: inline-flex;
  flex: none;
  align-items: center;
  justify-content: center;
  gap: 7px;
  min-block-size: var(--control);
  padding-inline: 15px;
  border-radius: var(--radius);
  font-weight: 560;
  white-space: nowrap;
  transition:
    filter var(--quick),
    background var(--quick);
}
.small {
  min-block-size: var(--control-small);
  padding-inline: 11px;
  font-size: var(--text-sm);
}
.plain {
  border: 1px solid var(--line-medium);
  background: var(--raised);
  color: var(--text);
  box-shadow: var(--shadow-sm);
}
.primary {
  background: var(--accent-fill);
  color: var(--on-fill);
}
.danger {
  background: var(--danger-fill);
  color: var(--on-fill);
}
.link {
  min-block-size: 24px;
  padding-inline: 0;
  border-radius: var(--radius-sm);
  color: var(--accent);
}
.button:disabled {
  opacity: 0.5;
  cursor: default;
}
@media not all and (pointer: coarse) {
  .plain:enabled:hover {
    background: var(--sidebar);
  }
  .primary:enabled:hover,
  .danger:enabled:hover {
    filter: brightness(0.92);
  }
  .link:enabled:hover {
    text-decoration: underline;
  }
}
@media (pointer: coarse) {
  .link {
    min-block-size: var(--target);
  }
}
</style>
