import { useLocalStorage } from '@vueuse/core'
import { defineStore } from 'pinia'
import { onPush } from '../bridge/app'
import { failureOf, send } from '../bridge/commands'
import { toast } from '../ui/toasts'
import { createSender } from './sender'

export const useDrafts = defineStore('drafts', () => {
  const drafts = useLocalStorage<Record<string, string>>('drafts', {})
  const senders = new Map<string, (text: string) => void>()

  function keep(wanted: (key: string) => boolean): Record<string, string> {
    return Object.fromEntries(Object.entries(drafts.value).filter(([key]) => wanted(key)))
  }

  function read(account_id: string, channel_id: string): string {
    return drafts.value[`${account_id}/${channel_id}`] ?? ''
  }

  function write(account_id: string, channel_id: string, text: string): void {
    const key = `${account_id}/${channel_id}`
    drafts.value = { ...keep((other) => other !== key), ...(text && { [key]: text }) }
  }

  function submit(account_id: string, channel_id: string): void {
    const key = `${account_id}/${channel_id}`
    const sender =
      senders.get(key) ??
      createSender(
        (text) => send('outbox.send', { account_id, channel_id, text }),
        (texts, error) => {
          const typedSince = read(account_id, channel_id)
          write(account_id, channel_id, [...texts, typedSince].filter(Boolean).join('\n'))
          toast(`Not sent, and kept as a draft. ${failureOf(error).message}`, 'danger')
        },
      )
    senders.set(key, sender)
    const text = read(account_id, channel_id)
    write(account_id, channel_id, '')
    sender(text)
  }

  onPush((push) => {
    if (push.type === 'account_removed')
      drafts.value = keep((key) => !key.startsWith(`${push.account_id}/`))
  })

  return { read, write, submit }
})
