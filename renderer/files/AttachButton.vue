<script setup lang="ts">
import { useFileDialog } from '@vueuse/core'
import { Paperclip } from 'lucide-vue-next'
import UiIconButton from '../ui/UiIconButton.vue'
import type { Attachments } from './attachments'
import { t } from './words'

const { attachments } = defineProps<{ attachments: Attachments }>()

const picker = useFileDialog({ multiple: true, accept: '', reset: true })
picker.onChange((files) => attachments.add([...(files ?? [])]))
</script>

<template>
  <UiIconButton :icon="Paperclip" :label="t('attach')" @click="picker.open()" />
</template>
