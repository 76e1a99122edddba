<script setup lang="ts">
import { Volume2, VolumeX } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../../client/bridge'
import { nameOf } from '../../people/directory'
import { useSound } from './sound'
import { t } from './words'

const { account, userId } = defineProps<{ account: AccountView; userId: string }>()
const sound = useSound()
const percent = computed({
  get: () => Math.round(sound.volumeOf(account.id, userId) * 100),
  set: (value) => sound.setVolume(account.id, userId, value / 100),
})
</script>

<template>
  <span class="volume">
    <component :is="percent > 0 ? Volume2 : VolumeX" :size="16" aria-hidden="true" />
    <input
      v-model.number="percent"
      type="range"
      min="0"
      max="100"
      step="5"
      :aria-label="t('volume_of', { name: nameOf(account, userId) })"
    />
  </span>
</template>

<style scoped>
.volume {
  display: flex;
  align-items: center;
  gap: 8px;
  color: var(--muted);
}
input {
  flex: 1;
  min-inline-size: 0;
  block-size: 24px;
  accent-color: var(--accent-fill);
}
</style>
