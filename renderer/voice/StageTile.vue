<script setup lang="ts">
import { MicOff, Unplug, Volume2, VolumeX } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import PersonAvatar from '../people/PersonAvatar.vue'
import UiIconButton from '../ui/UiIconButton.vue'
import UiPopover from '../ui/UiPopover.vue'
import { useSound } from './sound/sound'
import SpeakingRing from './sound/SpeakingRing.vue'
import VolumeSlider from './sound/VolumeSlider.vue'
import StagePicture from './StagePicture.vue'
import type { Tile } from './tiles'
import { t } from './words'

const { account, tile } = defineProps<{ account: AccountView; tile: Tile }>()
const sound = useSound()
const own = computed(() => tile.userId === account.me.id)
</script>

<template>
  <li
    class="tile"
    :class="{ speaking: tile.camera && sound.isSpeaking(account.id, tile.userId) }"
    :data-user="tile.userId"
  >
    <div class="face">
      <StagePicture
        v-if="tile.camera"
        :stream="tile.camera"
        :label="t('camera_of', { name: tile.name })"
        :mirrored="own"
      />
      <SpeakingRing v-else :account :user-id="tile.userId">
        <PersonAvatar :account :user-id="tile.userId" :size="40" />
      </SpeakingRing>
      <span v-if="tile.waiting" class="waiting">{{ t(tile.waiting) }}</span>
    </div>
    <div class="label">
      <span
        v-if="tile.external"
        class="apart"
        role="img"
        :aria-label="t('is_external')"
        :title="t('is_external')"
      >
        <Unplug :size="14" aria-hidden="true" />
      </span>
      <MicOff v-if="tile.muted" class="mark" :size="14" role="img" :aria-label="t('is_muted')" />
      <bdi class="truncate">{{ own ? t('you', { name: tile.name }) : tile.name }}</bdi>
      <UiPopover
        v-if="!own && !tile.external"
        :label="t('volume_of', { name: tile.name })"
        align="end"
      >
        <template #trigger>
          <UiIconButton
            :icon="sound.volumeOf(account.id, tile.userId) ? Volume2 : VolumeX"
            :label="t('volume_of', { name: tile.name })"
          />
        </template>
        <VolumeSlider :account :user-id="tile.userId" />
      </UiPopover>
    </div>
  </li>
</template>

<style scoped>
.tile {
  display: grid;
  grid-template: minmax(0, 1fr) 26px / minmax(0, 1fr);
  overflow: hidden;
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: var(--raised);
}
.speaking {
  border-color: var(--online);
  box-shadow: 0 0 0 2px var(--online);
}
.face {
  position: relative;
  display: grid;
  place-content: center;
}
.waiting {
  position: absolute;
  inset-block-end: 0;
  inset-inline: 0;
  background: var(--warning-soft);
  color: var(--warning);
  font-size: var(--text-xs);
  text-align: center;
}
.label {
  display: flex;
  align-items: center;
  gap: 4px;
  padding-inline: 8px 2px;
  font-size: var(--text-sm);
}
.label > :deep(button) {
  inline-size: 24px;
  block-size: 24px;
  margin-inline-start: auto;
}
.apart {
  display: flex;
  flex: none;
}
.mark {
  color: var(--danger);
}
@media (pointer: coarse) {
  .label > :deep(button) {
    position: relative;
  }
  .label > :deep(button)::before {
    content: '';
    position: absolute;
    inset: -18px -2px -2px -18px;
  }
}
</style>
