<script setup lang="ts">
import { computed } from 'vue'
import type { AccountView } from '../../../client/bridge'
import { useSound } from './sound'

const { account, userId } = defineProps<{ account: AccountView; userId: string }>()
const sound = useSound()
const speaking = computed(() => sound.isSpeaking(account.id, userId))
</script>

<template>
  <span class="ring" :data-speaking="speaking"><slot /></span>
</template>

<style scoped>
.ring {
  display: inline-flex;
  flex: none;
  border-radius: var(--radius-arch);
  outline: 2px solid transparent;
  outline-offset: 1px;
  transition: outline-color var(--quick);
}
.ring[data-speaking='true'] {
  outline-color: var(--online);
}
</style>
