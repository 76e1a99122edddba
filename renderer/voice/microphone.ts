import { useApp } from '../bridge/app'
import { openDevice } from './sound/devices'
import { deviceTrouble } from './sound/trouble'

/** The chosen microphone, for a voice message. */
export function openMicrophone(): Promise<MediaStream> {
  const settings = useApp().view?.settings
  return openDevice('audio', settings?.microphone_id, {
    echoCancellation: settings?.echo_cancellation,
    noiseSuppression: settings?.noise_suppression !== 'off',
    autoGainControl: true,
  })
}

export function releaseMicrophone(stream: MediaStream | null): void {
  for (const track of stream?.getTracks() ?? []) track.stop()
}

export function microphoneTrouble(error: unknown): string {
  return deviceTrouble('microphone', error)
}
