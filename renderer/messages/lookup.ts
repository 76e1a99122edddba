import { shallowRef, watch, type ShallowRef } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Message } from '../../protocol/messages'
import { onPush } from '../bridge/app'
import { send } from '../bridge/commands'
import { newerCopy } from '../timeline/history'

export type Lookup =
  | { state: 'found'; message: Message }
  | { state: 'loading' | 'offline' | 'missing'; message?: never }

export async function lookUp(account_id: string, channel_id: string, seq: number): Promise<Lookup> {
  const wanted = { account_id, channel_id, before_seq: seq + 1, limit: 1 }
  const { messages, complete } = await send('history.page', wanted)
  const message = messages.find((one) => one.seq === seq)
  return message ? { state: 'found', message } : { state: complete ? 'missing' : 'offline' }
}

/** Hears of one channel's new and changed messages. `reset`: those loaded earlier are void. */
export function onMessages(
  accountId: string,
  channelId: string,
  listener: (messages: Message[], reset: boolean) => void,
): void {
  onPush((push) => {
    if (push.type === 'account' && push.account.id === accountId) listener([], true)
    if (push.type !== 'account_update' || push.account_id !== accountId) return
    const own = push.messages.filter(({ channel_id }) => channel_id === channelId)
    if (own.length > 0 || push.history_reset) listener(own, push.history_reset)
  })
}

/** One message, kept up to date. It is fetched unless a copy is `held` already. */
export function useMessage(
  account: () => AccountView,
  channelId: string,
  seq: number,
  held?: Message,
): ShallowRef<Lookup> {
  const lookup = shallowRef<Lookup>(held ? { state: 'found', message: held } : { state: 'loading' })

  function take(message: Message): void {
    lookup.value = { state: 'found', message: newerCopy(lookup.value.message, message) }
  }

  async function load(): Promise<void> {
    const found = await lookUp(account().id, channelId, seq).catch((): Lookup => ({
      state: 'missing',
    }))
    if (found.message) take(found.message)
    else if (!lookup.value.message) lookup.value = found
  }

  onMessages(account().id, channelId, (messages, reset) => {
    if (reset) {
      lookup.value = { state: 'loading' }
      void load()
    }
    messages.filter((one) => one.seq === seq).forEach(take)
  })
  watch(
    () => account().status.state === 'online',
    () => lookup.value.message ?? load(),
    { immediate: true },
  )
  return lookup
}
