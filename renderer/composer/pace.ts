import { useLocalStorage } from '@vueuse/core'
import { defineStore } from 'pinia'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { onPush, useApp } from '../bridge/app'
import { allowed } from '../people/roles'
import { draftKey } from './drafts'

/** The pause that slow mode asks of this user between two messages, or 0. */
export function pauseIn(account: AccountView, channel: Channel): number {
  return channel.slow_ms && !allowed(account, 'manage_messages', channel) ? channel.slow_ms : 0
}

/** When this user last wrote in each slow channel, its threads included, from any device. */
export const usePace = defineStore('pace', () => {
  const app = useApp()
  const lastSent = useLocalStorage<Record<string, number>>(
    'last-sent',
    {},
    { writeDefaults: false },
  )

  function sent(account: AccountView, channel: Channel, time = Date.now()): void {
    const key = draftKey(account.id, channel.id)
    if (!pauseIn(account, channel) || time <= (lastSent.value[key] ?? 0)) return
    const recent = Object.entries(lastSent.value).filter(
      ([, at]) => at > time - account.limits.slow_mode_ms,
    )
    lastSent.value = { ...Object.fromEntries(recent), [key]: time }
  }

  function nextTurn(account: AccountView, channel: Channel): number {
    const pause = pauseIn(account, channel)
    return pause && (lastSent.value[draftKey(account.id, channel.id)] ?? 0) + pause
  }

  onPush((push) => {
    if (push.type !== 'account_update') return
    const account = app.account(push.account_id)
    for (const { author_id, channel_id, created_at, notice, call } of push.messages) {
      const channel = account?.channels[channel_id]
      if (!account || !channel || author_id !== account.me.id || notice || call) continue
      // The server's clock may be ahead of this one.
      sent(account, channel, Math.min(created_at, Date.now()))
    }
  })

  return { sent, nextTurn }
})
