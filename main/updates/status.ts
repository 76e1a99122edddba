import type { Offer, UpdateStatus } from '../../client/updates'

const MINUTE_MS = 60_000

export type UpdateEvent =
  | { type: 'check' | 'cancelled' | 'downloaded' | 'install' }
  | { type: 'nothing_newer'; now: number }
  | { type: 'found'; offer: Offer; installable: boolean }
  | { type: 'progress'; percent: number }
  | { type: 'refused' | 'failed'; message: string }

/** An event that does not fit the status leaves it as it is: the same object. */
export function advance(status: UpdateStatus, event: UpdateEvent): UpdateStatus {
  switch (status.state) {
    case 'unconfigured':
      return status
    case 'idle':
    case 'current':
    case 'available':
    case 'refused':
    case 'failed':
      return event.type === 'check' ? { state: 'checking' } : status
    case 'checking':
      if (event.type === 'nothing_newer') return { state: 'current', checked_at: event.now }
      if (event.type !== 'found') return stopped(event) ?? status
      if (!event.installable) return { state: 'available', offer: event.offer }
      return { state: 'downloading', offer: event.offer, percent: 0 }
    case 'downloading':
      if (event.type === 'downloaded') return { state: 'ready', offer: status.offer, setback: null }
      if (event.type !== 'progress') return stopped(event) ?? status
      return { ...status, percent: Math.min(100, Math.floor(event.percent)) }
    case 'ready':
      return event.type === 'install' ? { state: 'installing', offer: status.offer } : status
    case 'installing':
      if (event.type === 'refused') return { state: 'refused', message: event.message }
      if (event.type !== 'failed') return status
      return { state: 'ready', offer: status.offer, setback: event.message }
  }
}

function stopped(event: UpdateEvent): UpdateStatus | null {
  if (event.type === 'cancelled') return { state: 'idle' }
  if (event.type !== 'refused' && event.type !== 'failed') return null
  return { state: event.type, message: event.message }
}

/** A failure is tried again sooner: at login the network is often not up yet. */
export function nextCheckMs({ state }: UpdateStatus): number {
  return (state === 'failed' ? 30 : 240) * MINUTE_MS
}
