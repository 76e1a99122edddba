<script setup lang="ts">
import { LogIn, UserRound } from 'lucide-vue-next'
import type { Doorway } from '../../client/bridge-join'
import UiButton from '../ui/UiButton.vue'
import { useJoining } from './joining'
import { mayVisit } from './steps'
import { t } from './words'

defineProps<{ doorway: Doorway }>()
const joining = useJoining()
</script>

<template>
  <div v-if="doorway.server.providers?.length || mayVisit(doorway)" class="cards">
    <p class="or fine">{{ t('or') }}</p>
    <UiButton
      v-for="provider in doorway.server.providers"
      :key="provider.id"
      :icon="LogIn"
      @click="joining.leaveFor(provider)"
      >{{ t('continue_with', { name: provider.name }) }}</UiButton
    >
    <UiButton v-if="mayVisit(doorway)" :icon="UserRound" @click="joining.go('guest')">{{
      t('as_guest')
    }}</UiButton>
  </div>
</template>

<style scoped>
.or {
  display: grid;
  grid-template-columns: 1fr auto 1fr;
  align-items: center;
  gap: 12px;
  margin-block: -6px 2px;
}
.or::before,
.or::after {
  content: '';
  border-block-start: 1px solid var(--line);
}
</style>
