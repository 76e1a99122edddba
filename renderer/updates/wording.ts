import type { UpdatesView } from '../../client/updates'

export interface Headline {
  title: string
  detail: string
}

function whenReady({ in_call, asks_password }: UpdatesView, automatic: boolean): string {
  if (in_call) return 'You can install it once your call is over.'
  const when = automatic ? 'Restart now, or it installs when you quit.' : 'Restart to install it.'
  return asks_password ? `${when} Your system will ask for a password.` : when
}

export function headline(view: UpdatesView, version: string, automatic: boolean): Headline {
  const { status } = view
  const own = `You have version ${version}.`
  switch (status.state) {
    case 'unconfigured':
      return {
        title: 'Updates are not configured',
        detail: `${own} It was built without an update feed, so install new versions yourself.`,
      }
    case 'idle':
      return { title: automatic ? 'Not checked yet' : 'Automatic updates are off', detail: own }
    case 'checking':
      return { title: 'Checking for updates…', detail: own }
    case 'current': {
      const time = new Date(status.checked_at).toLocaleString(undefined, {
        dateStyle: 'medium',
        timeStyle: 'short',
      })
      return { title: 'Parlor is up to date', detail: `${own} Nothing newer as of ${time}.` }
    }
    case 'available':
      return {
        title: `Version ${status.offer.version} is available`,
        detail: 'This copy cannot replace itself. Get the new one from where you got this one.',
      }
    case 'downloading':
      return { title: `Downloading version ${status.offer.version}…`, detail: `${status.percent}%` }
    case 'ready':
      return {
        title: `Version ${status.offer.version} is ready`,
        detail: whenReady(view, automatic),
      }
    case 'installing':
      return {
        title: `Installing version ${status.offer.version}…`,
        detail: view.in_call ? 'Parlor restarts after your call.' : 'Parlor restarts by itself.',
      }
    case 'refused':
      return { title: 'An update was refused', detail: `Version ${version} keeps running.` }
    case 'failed':
      return {
        title: 'Could not update',
        detail: automatic ? `${own} Parlor tries again later.` : own,
      }
  }
}
