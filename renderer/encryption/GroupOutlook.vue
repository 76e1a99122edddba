<script setup lang="ts">
import { Lock, LockOpen } from 'lucide-vue-next'
import UiNotice from '../ui/UiNotice.vue'
import { t } from './words'

defineProps<{ obstacle: string | null }>()
</script>

<template>
  <UiNotice :tone="obstacle ? 'warning' : 'info'" :icon="obstacle ? LockOpen : Lock">
    {{ t(obstacle ? 'group_plain' : 'group_encrypted') }} {{ obstacle }}
  </UiNotice>
</template>
