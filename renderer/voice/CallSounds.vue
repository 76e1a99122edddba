<script setup lang="ts">
import { computed, useTemplateRef, watch, watchEffect } from 'vue'
import connected from '../../assets/sounds/connected.wav'
import ended from '../../assets/sounds/ended.wav'
import ringback from '../../assets/sounds/ringback.wav'
import ringtone from '../../assets/sounds/ringtone.wav'
import { useCall } from './call'

const call = useCall()
const { state } = call.phone

const ringing = computed(() => {
  if (state.call?.state === 'outgoing') return ringback
  if (call.party?.account.me.availability === 'dnd') return null
  return state.call?.state === 'incoming' && !state.preparing ? ringtone : null
})

const speaker = useTemplateRef<HTMLAudioElement>('speaker')
watchEffect(() => {
  if (speaker.value) speaker.value.srcObject = state.voice
})

watch(
  () => state.live,
  // A computer without speakers refuses to play, which is no reason to trouble anyone.
  (live) => void new Audio(live ? connected : ended).play().catch(() => undefined),
)
</script>

<template>
  <audio v-if="ringing" :key="ringing" :src="ringing" data-ringing autoplay loop />
  <audio ref="speaker" data-remote-voice autoplay />
</template>
