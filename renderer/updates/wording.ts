import type { UpdatesView } from '../../client/updates'
import { formatMoment, formatPercent } from '../ui/wording'
import { t } from './words'

export interface Headline {
  title: string
  detail: string
}

function whenReady({ in_call, asks_password }: UpdatesView, automatic: boolean): string {
  if (in_call) return t('waits_for_call')
  const when = automatic ? t('restart_or_quit') : t('restart_to_install')
  return asks_password ? `${when} ${t('asks_password')}` : when
}

export function headline(view: UpdatesView, version: string, automatic: boolean): Headline {
  const { status } = view
  const own = t('own_version', { version })
  switch (status.state) {
    case 'unconfigured':
      return {
        title: t('unconfigured'),
        detail: `${own} ${t('no_feed')}`,
      }
    case 'idle':
      return { title: automatic ? t('not_checked') : t('automatic_off'), detail: own }
    case 'checking':
      return { title: t('checking'), detail: own }
    case 'current': {
      const time = formatMoment(status.checked_at)
      return { title: t('current'), detail: `${own} ${t('nothing_newer', { time })}` }
    }
    case 'available':
      return {
        title: t('available', { version: status.offer.version }),
        detail: t('cannot_replace'),
      }
    case 'downloading':
      return {
        title: t('downloading', { version: status.offer.version }),
        detail: formatPercent(status.percent / 100),
      }
    case 'ready':
      return {
        title: t('ready', { version: status.offer.version }),
        detail: whenReady(view, automatic),
      }
    case 'installing':
      return {
        title: t('installing', { version: status.offer.version }),
        detail: view.in_call ? t('restarts_after_call') : t('restarts'),
      }
    case 'refused':
      return { title: t('refused'), detail: t('keeps_running', { version }) }
    case 'failed':
      return {
        title: t('failed'),
        detail: automatic ? `${own} ${t('tries_again')}` : own,
      }
  }
}
