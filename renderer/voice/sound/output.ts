import { refAutoReset, useLocalStorage } from '@vueuse/core'
import { defineStore } from 'pinia'
import { computed, effectScope, shallowReactive, shallowRef, watch, watchEffect } from 'vue'
import { onScopeDispose, type EffectScope } from 'vue'
import { useApp } from '../../bridge/app'
import { playWhenAllowed } from '../autoplay'
import { useDevices } from './devices'
import { meter } from './meter'
import { followSpeech, SPEECH_DB } from './speaking'

/**
 * PulseAudio moves an unplugged speaker's stream to another, and Chromium keeps that stream for five
 * seconds. To go back any sooner would be to stay on the other speaker for good.
 */
const STREAM_KEPT_MS = 6000

const keyOf = (accountId: string, userId: string): string => `${accountId}/${userId}`

/** A speaker that has just gone leaves the element on the one that it had. */
export async function routeTo(element: HTMLMediaElement, speakerId: string): Promise<void> {
  // A phone's browser leaves the choice of speaker to the system.
  if (!('setSinkId' in (element as object))) return
  if (element.sinkId !== speakerId) await element.setSinkId(speakerId).catch(() => undefined)
}

/** Other people's voices, each straight into an element of its own. */
export const useOutput = defineStore('output', () => {
  const app = useApp()
  const devices = useDevices()
  const volumes = useLocalStorage<Record<string, number>>('volumes', {}, { writeDefaults: false })
  const deafened = shallowRef(false)
  const speaking = shallowReactive(new Set<string>())
  const voices = new Map<string, { stream: MediaStream; scope: EffectScope }>()

  const chosen = computed(() => app.view?.settings.speaker_id)
  const present = computed(() => devices.present('audiooutput', chosen.value))
  const resting = refAutoReset<string | null>(null, STREAM_KEPT_MS)
  watch(present, (_now, before) => {
    if (before && before === chosen.value && app.view?.system.platform === 'linux')
      resting.value = before
  })
  /** As `setSinkId` takes it: empty for the system's default. */
  const speakerId = computed(() => (present.value === resting.value ? null : present.value) ?? '')
  watch(chosen, (id) => id && void devices.refresh(), { immediate: true })

  function volumeOf(accountId: string, userId: string): number {
    return volumes.value[keyOf(accountId, userId)] ?? 1
  }

  function setVolume(accountId: string, userId: string, volume: number): void {
    volumes.value[keyOf(accountId, userId)] = Math.min(1, Math.max(0, volume))
  }

  function watchSpeech(key: string, stream: MediaStream): void {
    const track = shallowRef(stream.getAudioTracks()[0])
    stream.addEventListener('addtrack', () => (track.value = stream.getAudioTracks().at(-1)))
    const speaks = followSpeech()
    const report = (level: number): void => {
      if (speaks(level >= SPEECH_DB)) speaking.add(key)
      else speaking.delete(key)
    }
    watchEffect((onCleanup) => track.value && onCleanup(meter(track.value, report)))
    onScopeDispose(() => speaking.delete(key))
  }

  function sound(accountId: string, userId: string, stream: MediaStream): void {
    const element: HTMLAudioElement = Object.assign(new Audio(), {
      autoplay: true,
      srcObject: stream,
    })
    Object.assign(element.dataset, { remoteVoice: '', user: userId })
    watchEffect(() => {
      element.volume = volumeOf(accountId, userId)
      element.muted = deafened.value
    })
    watchEffect(() => void routeTo(element, speakerId.value))
    document.body.append(element)
    onScopeDispose(playWhenAllowed(element))
    onScopeDispose(() => {
      element.srcObject = null
      element.remove()
    })
  }

  function play(accountId: string, userId: string, stream: MediaStream | null): void {
    const key = keyOf(accountId, userId)
    if (voices.get(key)?.stream === stream) return
    voices.get(key)?.scope.stop()
    voices.delete(key)
    if (!stream) return
    const scope = effectScope(true)
    voices.set(key, { stream, scope })
    scope.run(() => {
      sound(accountId, userId, stream)
      watchSpeech(key, stream)
    })
  }

  function stopAll(): void {
    for (const { scope } of voices.values()) scope.stop()
    voices.clear()
  }

  function isSpeaking(accountId: string, userId: string): boolean {
    return speaking.has(keyOf(accountId, userId))
  }

  return { deafened, speakerId, volumeOf, setVolume, play, stopAll, isSpeaking }
})
