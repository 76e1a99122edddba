import { defineStore } from 'pinia'
import { computed, shallowReactive, shallowRef, watch, watchEffect } from 'vue'
import { useApp } from '../../bridge/app'
import { toast } from '../../ui/toasts'
import { openCapture, type Capture, type Recipe } from './capture'
import { useDevices } from './devices'
import { SILENCE_DB } from './loudness'
import { meter } from './meter'
import { followSpeech, SPEECH_DB } from './speaking'
import { deviceTrouble } from './trouble'
import { t } from './words'

type Holder = 'call' | 'settings'

const LOOK_EVERY_MS = 500

/** The one open microphone, kept in step with the settings and with what is plugged in. */
export const useInput = defineStore('input', () => {
  const app = useApp()
  const devices = useDevices()
  const holders = shallowReactive(new Set<Holder>())
  const capture = shallowRef<Capture | null>(null)
  const trouble = shallowRef<string | null>(null)
  const rnnoiseFailed = shallowRef(false)
  const level = shallowRef(SILENCE_DB)
  const speaking = shallowRef(false)
  /** The recipe that `capture` was made by, while it is still good. */
  let followed: string | null = null
  let turn = Promise.resolve()

  const settings = computed(() => app.view?.settings)
  const threshold = computed(() =>
    settings.value?.talk_mode === 'activity' ? settings.value.activation_level : null,
  )
  const recipe = computed<Recipe>(() => {
    const suppression = settings.value?.noise_suppression ?? 'standard'
    return {
      device: devices.present('audioinput', settings.value?.microphone_id),
      echoCancellation: settings.value?.echo_cancellation ?? true,
      suppression: suppression === 'strong' && rnnoiseFailed.value ? 'standard' : suppression,
      gated: threshold.value !== null,
    }
  })

  function giveUpRnnoise(): void {
    rnnoiseFailed.value = true
    toast(t('strong_failed'))
  }

  async function follow(): Promise<void> {
    if (holders.size > 0 && settings.value?.microphone_id && !devices.all) await devices.refresh()
    const wanted = JSON.stringify(recipe.value)
    if (holders.size === 0 || wanted === followed) return
    // First, since Chromium gives a device that is already open its old processing.
    capture.value?.close()
    followed = wanted
    try {
      capture.value = await openCapture(recipe.value, {
        ended: () => void devices.refresh().finally(reopen),
        rnnoiseFailed: giveUpRnnoise,
      })
      trouble.value = null
    } catch (error) {
      capture.value = followed = null
      trouble.value = deviceTrouble('microphone', error, app.view?.system.web)
    }
    if (holders.size === 0) drop()
    else if (!devices.all) void devices.refresh()
  }

  function settle(): Promise<void> {
    return (turn = turn.then(follow, follow))
  }

  function reopen(): void {
    followed = null
    void settle()
  }

  function drop(): void {
    capture.value?.close()
    capture.value = trouble.value = followed = null
  }

  /** Resolves once the microphone is open, or `trouble` says why it is not. */
  function hold(holder: Holder): Promise<void> {
    holders.add(holder)
    return settle()
  }

  function release(holder: Holder): void {
    holders.delete(holder)
    if (holders.size === 0) drop()
  }

  // On Linux, Chromium announces sound cards, but not the sound server's own devices, such as Bluetooth.
  const awaitingDevices = computed(() => {
    if (app.view?.system.platform !== 'linux' || holders.size === 0) return false
    const chosen = settings.value?.microphone_id ?? settings.value?.speaker_id
    return holders.has('settings') || Boolean(chosen ?? trouble.value)
  })
  watchEffect((onCleanup) => {
    if (!awaitingDevices.value) return
    const timer = setInterval(() => void devices.refresh(), LOOK_EVERY_MS)
    onCleanup(() => clearInterval(timer))
  })
  watch([recipe, () => devices.all], () => void settle())
  // Except on Linux, an open stream stays with the device that used to be the default.
  watch(
    () => devices.all?.find(({ kind }) => kind === 'audioinput')?.groupId,
    (_now, before) => before && !recipe.value.device && reopen(),
  )
  watch(
    () => settings.value?.noise_suppression,
    () => (rnnoiseFailed.value = false),
  )
  watchEffect(() => capture.value?.setThreshold(threshold.value ?? SILENCE_DB))
  watch(capture, (now, _before, onCleanup) => {
    level.value = SILENCE_DB
    speaking.value = false
    if (!now) return
    const speaks = followSpeech()
    onCleanup(
      meter(now.metered, (heard) => {
        level.value = heard
        speaking.value = speaks(heard >= (threshold.value ?? SPEECH_DB))
      }),
    )
  })

  const track = computed(() => capture.value?.track ?? null)
  return { track, trouble, rnnoiseFailed, level, speaking, hold, release }
})
