<script setup lang="ts">
import { ArrowLeft, X } from 'lucide-vue-next'
import { narrow } from './screen'
import UiIconButton from './UiIconButton.vue'
import { t } from './words'

defineProps<{ title: string }>()
const emit = defineEmits<{ close: [] }>()

function escape(event: KeyboardEvent): void {
  if (!event.defaultPrevented && !event.isComposing) emit('close')
}
</script>

<template>
  <aside class="side-panel" :aria-label="title" @keydown.esc="escape">
    <div class="bar">
      <h2 class="truncate">{{ title }}</h2>
      <UiIconButton
        :icon="narrow ? ArrowLeft : X"
        :label="t('closePanel')"
        @click="emit('close')"
      />
    </div>
    <div class="contents"><slot /></div>
    <div v-if="$slots.footer" class="foot"><slot name="footer" /></div>
  </aside>
</template>

<style scoped>
.side-panel {
  display: flex;
  flex-direction: column;
  min-inline-size: 0;
  min-block-size: 0;
  border-inline-start: 1px solid var(--line);
  background: var(--surface);
}
.bar {
  display: flex;
  flex: none;
  align-items: center;
  justify-content: space-between;
  block-size: 44px;
  padding-inline: 16px 8px;
}
.contents {
  position: relative;
  display: flex;
  flex: 1;
  flex-direction: column;
  overflow: hidden auto;
  min-block-size: 0;
}
.foot {
  flex: none;
}
@media (max-width: 679px) {
  .side-panel {
    border: 0;
  }
  .bar {
    flex-direction: row-reverse;
    justify-content: flex-end;
    gap: 4px;
    block-size: var(--bar-height);
    padding-inline: 4px 16px;
  }
  h2 {
    font-size: var(--text-lg);
  }
  [dir='rtl'] .bar :deep(svg) {
    scale: -1 1;
  }
}
</style>
