<script setup lang="ts">
import { useEventListener } from '@vueuse/core'
import { VolumeX } from 'lucide-vue-next'
import UiButton from '../ui/UiButton.vue'
import UiNotice from '../ui/UiNotice.vue'
import { releaseSound, soundHeld } from './autoplay'
import { t } from './words'

// Any tap or key will do. The button is for someone who would otherwise only wait.
useEventListener(['click', 'keydown'], releaseSound, { capture: true })
</script>

<template>
  <UiNotice v-if="soundHeld" class="held arriving" tone="warning" :icon="VolumeX">
    {{ t('sound_held') }}
    <template #action>
      <UiButton small kind="primary">{{ t('sound_release') }}</UiButton>
    </template>
  </UiNotice>
</template>

<style scoped>
.held {
  box-shadow: var(--shadow);
  pointer-events: auto;
}
</style>
