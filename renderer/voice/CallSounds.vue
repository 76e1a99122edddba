<script setup lang="ts">
import { computed, useTemplateRef, watch } from 'vue'
import connected from '../../assets/sounds/connected.wav'
import ended from '../../assets/sounds/ended.wav'
import ringback from '../../assets/sounds/ringback.wav'
import ringtone from '../../assets/sounds/ringtone.wav'
import { playWhenAllowed } from './autoplay'
import { useCall } from './call'
import { useOngoing } from './ongoing'
import { useRinging } from './ringing'
import { routeTo } from './sound/output'
import { useSound } from './sound/sound'

const { phone } = useCall()
const ongoing = useOngoing()
const ringing = useRinging()
const sound = useSound()

const tone = computed(() => {
  const { now } = ongoing
  const { ring } = ringing
  // Nobody is rung until the microphone is open.
  if (now?.partnerId) return phone.state.call?.state === 'outgoing' ? ringback : null
  if (now) return now.stage === 'outgoing' && now.ringingIds.length ? ringback : null
  return ring && !ring.answering && ring.account.me.availability !== 'dnd' ? ringtone : null
})

// A speaker that is missing or refuses to play is no reason to trouble anyone.
async function play(audio: HTMLAudioElement): Promise<void> {
  await routeTo(audio, sound.speakerId)
  await audio.play().catch(() => undefined)
}

const player = useTemplateRef<HTMLAudioElement>('player')
watch(player, (audio, _before, onCleanup) => {
  if (!audio) return
  void routeTo(audio, sound.speakerId)
  onCleanup(playWhenAllowed(audio))
})

let wasLive = false
watch(
  () => ongoing.now?.stage,
  (stage) => {
    // In a call, a chime would cover the first words.
    if (stage === 'live' && !wasLive && !ongoing.now?.linked) void play(new Audio(connected))
    if (!stage && wasLive) void play(new Audio(ended))
    wasLive = stage !== undefined && (wasLive || stage === 'live')
  },
)
</script>

<template>
  <audio v-if="tone" ref="player" :key="tone" :src="tone" data-ringing autoplay loop />
</template>
