<script setup lang="ts">
import { Smile } from 'lucide-vue-next'
import EmojiPicker from '../emoji/EmojiPicker.vue'
import UiIconButton from '../ui/UiIconButton.vue'
import { t } from './words'

const emit = defineEmits<{ pick: [emoji: string] }>()

let picked: string | null = null

function remember(emoji: string): void {
  picked = emoji
}

// Handed on only now, or the closing picker would take the focus back from the text.
function afterClosing(event: Event): void {
  if (picked === null) return
  event.preventDefault()
  emit('pick', picked)
  picked = null
}
</script>

<template>
  <EmojiPicker side="top" align="end" @pick="remember" @close-auto-focus="afterClosing">
    <UiIconButton :icon="Smile" :label="t('add_emoji')" />
  </EmojiPicker>
</template>
