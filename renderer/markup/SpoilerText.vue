<script setup lang="ts">
import { ref } from 'vue'
import { t } from './words'

const open = ref(false)

function reveal(event: Event): void {
  if (open.value) return
  event.preventDefault()
  event.stopPropagation()
  open.value = true
}
</script>

<template>
  <span
    class="spoiler"
    :class="{ open }"
    :role="open ? undefined : 'button'"
    :tabindex="open ? -1 : 0"
    :aria-label="open ? undefined : t('spoiler')"
    :title="open ? undefined : t('spoiler')"
    @click="reveal"
    @keydown.enter.space="reveal"
  >
    <span class="secret" :inert="!open" :aria-hidden="!open || undefined"><slot /></span>
  </span>
</template>

<style scoped>
.spoiler {
  padding-inline: 2px;
  border-radius: 4px;
  outline-offset: 0;
  background: var(--line-strong);
  -webkit-box-decoration-break: clone;
  cursor: pointer;
  transition: background var(--quick);
}
.open {
  background: var(--hover);
  cursor: auto;
}
.secret[inert] {
  visibility: hidden;
}
</style>
