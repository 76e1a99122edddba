import { t } from './words'

export function openMicrophone(): Promise<MediaStream> {
  return navigator.mediaDevices.getUserMedia({
    audio: { echoCancellation: true, noiseSuppression: true, autoGainControl: true },
  })
}

export function releaseMicrophone(stream: MediaStream | null): void {
  for (const track of stream?.getTracks() ?? []) track.stop()
}

export function microphoneTrouble(error: unknown): string {
  switch (error instanceof Error ? error.name : '') {
    case 'NotAllowedError':
    case 'SecurityError':
      return t('microphone_denied')
    case 'NotFoundError':
    case 'OverconstrainedError':
      return t('microphone_missing')
    default:
      return t('microphone_busy')
  }
}
