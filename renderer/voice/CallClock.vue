<script setup lang="ts">
import { useTimestamp } from '@vueuse/core'
import { formatDuration } from '../ui/wording'

defineProps<{ since: number }>()
const now = useTimestamp({ interval: 500 })
</script>

<template>
  <span>In call · {{ formatDuration(now - since) }}</span>
</template>
