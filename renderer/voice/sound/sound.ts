import { defineStore } from 'pinia'
import { computed, shallowRef, watch, watchEffect } from 'vue'
import { onPush, useApp } from '../../bridge/app'
import { send } from '../../bridge/commands'
import { attempt, toast } from '../../ui/toasts'
import { useInput } from './input'
import { useOutput } from './output'
import { t } from './words'

/** This computer's sound in a call or a room: what is sent, and what is heard. */
export const useSound = defineStore('sound', () => {
  const app = useApp()
  const input = useInput()
  const output = useOutput()
  const opened = shallowRef(false)
  const mutedByChoice = shallowRef(false)
  const keyDown = shallowRef(false)

  const pushToTalk = computed(() => app.view?.settings.talk_mode === 'push')
  const deafened = computed(() => output.deafened)
  const muted = computed(() => mutedByChoice.value || deafened.value)
  const sending = computed(
    () => opened.value && !muted.value && (!pushToTalk.value || keyDown.value),
  )
  const track = computed(() => (opened.value ? input.track : null))
  const microphoneLost = computed(() => opened.value && input.trouble !== null)

  async function explainKey(): Promise<void> {
    if (!app.view?.settings.push_key) return toast(t('key_needed'))
    const reach = await send('sound.key_reach', {})
    if (reach !== 'everywhere') toast(t(`reach_${reach}`))
  }

  /** Rejects with a sentence for the user, and even then waits for a microphone until `close`. */
  async function open(): Promise<void> {
    if (!opened.value && pushToTalk.value) attempt(explainKey())
    opened.value = true
    await input.hold('call')
    if (opened.value && input.trouble !== null) throw new Error(input.trouble)
  }

  function close(): void {
    opened.value = mutedByChoice.value = output.deafened = false
    input.release('call')
    output.stopAll()
  }

  /** To unmute is to hear again too. */
  function toggleMute(): void {
    mutedByChoice.value = !muted.value
    output.deafened = false
  }

  function toggleDeafen(): void {
    output.deafened = !output.deafened
  }

  function isSpeaking(accountId: string, userId: string): boolean {
    if (app.account(accountId)?.me.id !== userId) return output.isSpeaking(accountId, userId)
    return sending.value && input.speaking
  }

  // Synchronous, so that a new track is never sent for a moment against its owner's will.
  watchEffect(
    () => {
      if (input.track) input.track.enabled = sending.value
    },
    { flush: 'sync' },
  )
  watch([muted, deafened], () =>
    attempt(send('sound.report', { muted: muted.value, deafened: deafened.value })),
  )
  onPush((push) => {
    if (push.type === 'push_to_talk') keyDown.value = push.down
  })

  return {
    open,
    close,
    track,
    microphoneLost,
    muted,
    deafened,
    toggleMute,
    toggleDeafen,
    isSpeaking,
    play: output.play,
    volumeOf: output.volumeOf,
    setVolume: output.setVolume,
    speakerId: computed(() => output.speakerId),
  }
})
