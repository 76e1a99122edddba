<script setup lang="ts">
import { Ear, Volume2 } from 'lucide-vue-next'
import { shallowRef, watchEffect } from 'vue'
import chime from '../../../assets/sounds/connected.wav'
import { toast } from '../../ui/toasts'
import UiButton from '../../ui/UiButton.vue'
import { useInput } from './input'
import { routeTo, useOutput } from './output'
import { t } from './words'

const input = useInput()
const output = useOutput()
const listening = shallowRef(false)

async function play(element: HTMLAudioElement, speakerId: string): Promise<void> {
  await routeTo(element, speakerId)
  await element.play().catch(() => toast(t('speaker_failed'), 'danger'))
}

function testSpeaker(): void {
  void play(new Audio(chime), output.speakerId)
}

watchEffect((onCleanup) => {
  if (!listening.value || !input.track) return
  // A copy, since the track itself is disabled whenever nothing may be sent.
  const copy = Object.assign(input.track.clone(), { enabled: true })
  const element: HTMLAudioElement = Object.assign(new Audio(), {
    autoplay: true,
    srcObject: new MediaStream([copy]),
  })
  void routeTo(element, output.speakerId)
  onCleanup(() => {
    copy.stop()
    element.srcObject = null
  })
})
</script>

<template>
  <div class="cluster">
    <UiButton small :icon="Ear" :disabled="!input.track" @click="listening = !listening">
      {{ t(listening ? 'stop_test' : 'test_microphone') }}
    </UiButton>
    <UiButton small :icon="Volume2" @click="testSpeaker">{{ t('test_speaker') }}</UiButton>
  </div>
</template>
