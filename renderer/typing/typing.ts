import { defineStore } from 'pinia'
import { shallowRef, watch } from 'vue'
import { onPush, useApp } from '../bridge/app'
import { withPush, type Typist } from './typists'

/** Who is typing, in any conversation, so that it shows at once in one that is opened. */
export const useTyping = defineStore('typing', () => {
  const app = useApp()
  const typists = shallowRef<Typist[]>([])

  onPush((push) => {
    if (push.type !== 'passing' && push.type !== 'account_update') return
    const account = app.account(push.account_id)
    if (account) typists.value = withPush(typists.value, push, account, performance.now())
  })

  watch(typists, (all, _before, onCleanup) => {
    if (all.length === 0) return
    const soonest = Math.min(...all.map(({ until }) => until))
    const expire = (): void => {
      typists.value = typists.value.filter(({ until }) => until > soonest)
    }
    const timer = setTimeout(expire, soonest - performance.now())
    onCleanup(() => clearTimeout(timer))
  })

  function typistsIn(accountId: string, channelId: string, threadId?: string): Typist[] {
    const blocked = app.account(accountId)?.me.blocked_ids ?? []
    return typists.value.filter(
      ({ account_id, channel_id, thread_id, user_id }) =>
        account_id === accountId &&
        channel_id === channelId &&
        thread_id === threadId &&
        !blocked.includes(user_id),
    )
  }

  return { typistsIn }
})
