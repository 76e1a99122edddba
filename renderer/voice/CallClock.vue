<script setup lang="ts">
import { useTimestamp } from '@vueuse/core'
import { formatDuration } from '../ui/wording'
import { t } from './words'

defineProps<{ since: number }>()
const now = useTimestamp({ interval: 500 })
</script>

<template>
  <span>{{ t('in_call', { duration: formatDuration(now - since) }) }}</span>
</template>
