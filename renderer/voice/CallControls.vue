<script setup lang="ts">
import {
  HeadphoneOff,
  Headphones,
  Mic,
  MicOff,
  PhoneOff,
  ScreenShare,
  ScreenShareOff,
  Settings2,
  Video,
  VideoOff,
} from 'lucide-vue-next'
import { showDialog } from '../shell/dialogs'
import { attempt } from '../ui/toasts'
import UiIconButton from '../ui/UiIconButton.vue'
import { useCapture } from './capture'
import { useSound } from './sound/sound'
import { t } from './words'

/** `brief` leaves only what is needed in a hurry. */
defineProps<{ pictures: boolean; listening: boolean; brief: boolean }>()
defineEmits<{ hangUp: [] }>()
const sound = useSound()
const capture = useCapture()
// Phones have no way to.
const sharesScreens = 'getDisplayMedia' in (navigator.mediaDevices ?? {})
</script>

<template>
  <div class="buttons">
    <UiIconButton
      v-if="!listening"
      :class="{ off: sound.muted }"
      :icon="sound.muted ? MicOff : Mic"
      :label="sound.muted ? t('unmute') : t('mute')"
      @click="sound.toggleMute()"
    />
    <UiIconButton
      v-if="!brief || listening || sound.deafened"
      :class="{ off: sound.deafened }"
      :icon="sound.deafened ? HeadphoneOff : Headphones"
      :label="sound.deafened ? t('undeafen') : t('deafen')"
      @click="sound.toggleDeafen()"
    />
    <template v-if="pictures && !listening && !brief">
      <UiIconButton
        :class="{ on: capture.camera }"
        :icon="capture.camera ? Video : VideoOff"
        :label="capture.camera ? t('camera_off') : t('camera_on')"
        @click="attempt(capture.toggleCamera())"
      />
      <UiIconButton
        v-if="sharesScreens"
        :class="{ on: capture.screen }"
        :icon="capture.screen ? ScreenShareOff : ScreenShare"
        :label="capture.screen ? t('stop_sharing') : t('share_screen')"
        @click="capture.toggleScreen()"
      />
    </template>
    <UiIconButton
      v-if="!brief"
      :icon="Settings2"
      :label="t('settings')"
      @click="showDialog('voice')"
    />
    <UiIconButton class="end" :icon="PhoneOff" :label="t('hang_up')" @click="$emit('hangUp')" />
  </div>
</template>

<style scoped>
.buttons {
  display: flex;
  gap: 3px;
}
.buttons > button {
  flex: 1;
  inline-size: auto;
  background: var(--raised);
  color: var(--text);
}
.buttons > button.off:enabled {
  background: var(--amber);
  color: var(--on-amber);
}
.buttons > button.on:enabled {
  background: var(--accent-fill);
  color: var(--on-fill);
}
.buttons > button.end:enabled {
  background: var(--danger-fill);
  color: var(--on-fill);
}
.buttons > button:is(.off, .on, .end) {
  outline-offset: 1px;
}
.buttons > button:is(.off, .on, .end):hover {
  filter: brightness(0.92);
}
@media (pointer: coarse) {
  .buttons {
    flex-wrap: wrap;
  }
  .buttons > button {
    min-inline-size: var(--target);
  }
}
</style>
