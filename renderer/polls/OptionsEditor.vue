<script setup lang="ts">
import { ArrowDown, ArrowUp, Plus, X } from 'lucide-vue-next'
import { nextTick, useTemplateRef } from 'vue'
import UiButton from '../ui/UiButton.vue'
import UiIconButton from '../ui/UiIconButton.vue'
import { t } from './words'

interface Option {
  key: string
  id?: string
  text: string
}

const { most } = defineProps<{ most: number }>()
const options = defineModel<Option[]>({ required: true })
const list = useTemplateRef<HTMLElement>('list')

async function focus(index: number): Promise<void> {
  await nextTick()
  list.value?.querySelectorAll('input')[index]?.focus()
}

function add(): void {
  const { length } = options.value
  if (length >= most) return
  options.value = [...options.value, { key: crypto.randomUUID(), text: '' }]
  void focus(length)
}

function remove(index: number): void {
  options.value = options.value.filter((_, other) => other !== index)
  void focus(Math.max(0, index - 1))
}

async function move(index: number, by: number): Promise<void> {
  const moved = [...options.value]
  if (!moved[index + by]) return
  const focused = document.activeElement
  moved.splice(index + by, 0, ...moved.splice(index, 1))
  options.value = moved
  // An element that is moved loses the focus, and a button at the end of its way is disabled.
  await focus(index + by)
  if (focused instanceof HTMLElement) focused.focus()
}

/** Enter goes on to the next option, where it would otherwise open a half-written poll. */
function advance(index: number, event: KeyboardEvent): void {
  if (event.isComposing) return
  const last = index === options.value.length - 1
  if (last && options.value[index]?.text === '') return
  event.preventDefault()
  if (last) add()
  else void focus(index + 1)
}
</script>

<template>
  <fieldset ref="list">
    <legend>{{ t('options') }}</legend>
    <div v-for="(option, index) in options" :key="option.key" class="option">
      <input
        v-model="option.text"
        class="control"
        dir="auto"
        autocomplete="off"
        :aria-label="t('option', { number: index + 1 })"
        :placeholder="t('option', { number: index + 1 })"
        @keydown.enter="advance(index, $event)"
      />
      <UiIconButton
        :icon="ArrowUp"
        :label="t('move_up', { number: index + 1 })"
        :disabled="index === 0"
        @click="move(index, -1)"
      />
      <UiIconButton
        :icon="ArrowDown"
        :label="t('move_down', { number: index + 1 })"
        :disabled="index === options.length - 1"
        @click="move(index, 1)"
      />
      <UiIconButton
        :icon="X"
        :label="t('remove_option', { number: index + 1 })"
        :disabled="options.length <= 2"
        @click="remove(index)"
      />
    </div>
    <UiButton v-if="options.length < most" small :icon="Plus" @click="add">
      {{ t('add_option') }}
    </UiButton>
    <p v-else class="fine">{{ t('most_options', { limit: most }) }}</p>
  </fieldset>
</template>

<style scoped>
.option {
  display: flex;
  align-items: center;
  margin-block-end: 6px;
}
input {
  margin-inline-end: 6px;
}
</style>
