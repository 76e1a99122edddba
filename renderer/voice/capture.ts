import { defineStore } from 'pinia'
import { shallowRef, type ShallowRef } from 'vue'
import { openCamera } from './sound/camera'
import { useSound } from './sound/sound'
import { t } from './words'

type Holder = 'call' | 'room'

function stop(stream: MediaStream | null): void {
  for (const track of stream?.getTracks() ?? []) track.stop()
}

/** The microphone, camera and screen: held by one call or room, and all let go together. */
export const useCapture = defineStore('capture', () => {
  const sound = useSound()
  const holder = shallowRef<Holder | null>(null)
  const camera = shallowRef<MediaStream | null>(null)
  const screen = shallowRef<MediaStream | null>(null)
  const pickingScreen = shallowRef(false)
  let cameraRequest: Promise<MediaStream> | null = null

  function show(slot: ShallowRef<MediaStream | null>, stream: MediaStream | null): void {
    stop(slot.value)
    slot.value = stream
    stream?.getVideoTracks()[0]?.addEventListener('ended', () => {
      if (slot.value === stream) show(slot, null)
    })
  }

  /** Someone who only listens is not asked for a microphone. */
  async function take(taker: Holder, speaks = true): Promise<void> {
    if (holder.value && holder.value !== taker) throw new Error(t('finish_first'))
    holder.value = taker
    if (speaks) await sound.open()
  }

  function stopPictures(): void {
    cameraRequest = null
    pickingScreen.value = false
    show(camera, null)
    show(screen, null)
  }

  function release(taker: Holder): void {
    if (holder.value !== taker) return
    holder.value = null
    stopPictures()
    sound.close()
  }

  async function toggleCamera(): Promise<void> {
    if (camera.value || cameraRequest || !holder.value) {
      cameraRequest = null
      return show(camera, null)
    }
    const request = (cameraRequest = openCamera())
    try {
      const stream = await request
      if (cameraRequest === request) show(camera, stream)
      else stop(stream)
    } finally {
      if (cameraRequest === request) cameraRequest = null
    }
  }

  function toggleScreen(): void {
    if (screen.value) show(screen, null)
    else pickingScreen.value = holder.value !== null
  }

  function shareScreen(stream: MediaStream): void {
    pickingScreen.value = false
    if (!holder.value) return stop(stream)
    // Under strain, text should lose frames and stay sharp.
    for (const track of stream.getVideoTracks()) track.contentHint = 'detail'
    show(screen, stream)
  }

  return {
    holder,
    camera,
    screen,
    pickingScreen,
    take,
    release,
    stopPictures,
    toggleCamera,
    toggleScreen,
    shareScreen,
  }
})
