import { useEventListener } from '@vueuse/core'
import { defineStore } from 'pinia'
import { shallowRef } from 'vue'

export const useDevices = defineStore('devices', () => {
  /** Null until somebody needs it: listing devices starts Chromium's audio and video services. */
  const all = shallowRef<MediaDeviceInfo[] | null>(null)

  async function refresh(): Promise<void> {
    const found = await navigator.mediaDevices.enumerateDevices()
    if (JSON.stringify(found) !== JSON.stringify(all.value)) all.value = found
  }

  /** The chosen device while it is plugged in, and otherwise null for the system's default. */
  function present(kind: MediaDeviceKind, id: string | null | undefined): string | null {
    return all.value?.find((one) => one.kind === kind && one.deviceId === id)?.deviceId ?? null
  }

  useEventListener(navigator.mediaDevices, 'devicechange', () => all.value && void refresh())

  return { all, refresh, present }
})

/** Opens the chosen device, or the system's default if that cannot be had. */
export async function openDevice(
  kind: 'audio' | 'video',
  id: string | null | undefined,
  constraints: MediaTrackConstraints,
): Promise<MediaStream> {
  const open = (device: MediaTrackConstraints): Promise<MediaStream> =>
    navigator.mediaDevices.getUserMedia({ [kind]: { ...constraints, ...device } })
  return id ? open({ deviceId: { exact: id } }).catch(() => open({})) : open({})
}
