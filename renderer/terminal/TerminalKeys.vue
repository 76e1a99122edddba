<script setup lang="ts">
import { ArrowDown, ArrowLeft, ArrowRight, ArrowUp } from 'lucide-vue-next'
import UiIconButton from '../ui/UiIconButton.vue'
import { t } from './words'

const ARROWS = [
  { name: 'key_left', icon: ArrowLeft, letter: 'D' },
  { name: 'key_up', icon: ArrowUp, letter: 'A' },
  { name: 'key_down', icon: ArrowDown, letter: 'B' },
  { name: 'key_right', icon: ArrowRight, letter: 'C' },
] as const
const KEYS = [
  { name: 'key_escape', data: '\x1b' },
  { name: 'key_tab', data: '\t' },
] as const

const emit = defineEmits<{ press: [data: string]; arrow: [letter: string] }>()
const control = defineModel<boolean>('control', { required: true })
</script>

<template>
  <!-- A press must not take the focus, or the on-screen keyboard would close. -->
  <div class="keys" role="group" dir="ltr" :aria-label="t('keys')" @mousedown.prevent>
    <button
      v-for="{ name, data } in KEYS"
      :key="name"
      type="button"
      class="key"
      @click="emit('press', data)"
    >
      {{ t(name) }}
    </button>
    <button type="button" class="key" :aria-pressed="control" @click="control = !control">
      {{ t('key_control') }}
    </button>
    <UiIconButton
      v-for="{ name, icon, letter } in ARROWS"
      :key="name"
      :icon
      :label="t(name)"
      @click="emit('arrow', letter)"
    />
  </div>
</template>

<style scoped>
.keys {
  display: flex;
  justify-content: space-around;
  padding-block: 2px;
}
.key {
  min-inline-size: var(--target);
  block-size: var(--target);
  border-radius: var(--radius);
  color: var(--muted);
  font-weight: 560;
  text-align: center;
}
.key[aria-pressed='true'] {
  background: var(--accent-soft);
  color: var(--accent);
}
</style>
