import { defineStore } from 'pinia'
import { computed, markRaw, watch } from 'vue'
import { onPush, useApp } from '../bridge/app'
import { send } from '../bridge/commands'
import { nameOf } from '../people/directory'
import { toast } from '../ui/toasts'
import { useCapture } from './capture'
import { useLinks } from './links'
import { describeEnding, describeForgery } from './outcomes'
import { Phone, type ActiveCall } from './phone'

export const useCall = defineStore('call', () => {
  const app = useApp()
  const capture = useCapture()
  const links = useLinks()
  const phone = markRaw(
    new Phone({
      takeDevices: () => capture.take('call'),
      hasMicrophone: async () => {
        const found = await navigator.mediaDevices.enumerateDevices().catch(() => [])
        return found.some(({ kind }) => kind === 'audioinput')
      },
      releaseDevices: () => capture.release('call'),
      refusal: links.refusal,
      openLink: links.open,
      start: (account_id, user_id) => send('call.start', { account_id, user_id }),
      accept: (account_id) => send('call.accept', { account_id }),
      end: (account_id, failed) => send('call.end', { account_id, failed }),
      signal: (account_id, data) => send('call.signal', { account_id, data }),
      warn: (text) => toast(text, 'danger'),
    }),
  )

  const active = computed<ActiveCall | null>(() => {
    for (const { id, call } of app.accounts) {
      if (call.state !== 'idle' && call.state !== 'ended') return { ...call, account_id: id }
    }
    return null
  })

  /** The other person, from the moment that one asks for a call. */
  const party = computed(() => {
    const call = phone.state.call ?? phone.state.preparing
    const account = app.account(call?.account_id)
    return call && account
      ? { account, id: call.peer_id, name: nameOf(account, call.peer_id) }
      : null
  })

  const stage = computed(() => {
    const { call, preparing, link } = phone.state
    if (call?.state === 'connected') return link
    return call?.state ?? (preparing ? 'outgoing' : null)
  })

  // Synchronous, so that the peer exists before the push with its first signal.
  watch(active, (call) => phone.follow(call), { flush: 'sync', immediate: true })

  onPush((push) => {
    if (push.type === 'call_signal') phone.receiveSignal(push.call_id, push.data)
    if (push.type === 'account_removed' && phone.state.preparing?.account_id === push.account_id)
      phone.hangUp()
    if (push.type !== 'account_update' || push.patch.call?.state !== 'ended') return
    const account = app.account(push.account_id)
    const ended = push.patch.call
    const forgery = describeForgery(account)
    if (forgery) toast(forgery, 'danger')
    else if (account && !phone.state.gaveUp)
      toast(describeEnding(ended, nameOf(account, ended.peer_id)))
  })

  watch(
    () => party.value?.account.status.state,
    (now, before) => now === 'online' && before && phone.serverBack(),
  )

  return { phone, party, stage }
})
