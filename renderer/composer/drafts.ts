import { useLocalStorage } from '@vueuse/core'
import { defineStore } from 'pinia'
import { onPush } from '../bridge/app'

export function draftKey(accountId: string, channelId: string, threadId?: string): string {
  return [accountId, channelId, threadId].filter(Boolean).join('/')
}

export const useDrafts = defineStore('drafts', () => {
  const drafts = useLocalStorage<Record<string, string>>('drafts', {})

  function read(key: string): string {
    return drafts.value[key] ?? ''
  }

  function write(key: string, text: string): void {
    if (text) drafts.value[key] = text
    else delete drafts.value[key]
  }

  /** Puts back what could not be sent, ahead of whatever was typed since. */
  function restore(key: string, texts: string[]): void {
    write(key, [...texts, read(key)].filter(Boolean).join('\n'))
  }

  onPush((push) => {
    if (push.type !== 'account_removed') return
    for (const key of Object.keys(drafts.value)) {
      if (key.startsWith(`${push.account_id}/`)) write(key, '')
    }
  })

  return { read, write, restore }
})

export function hasDraft(accountId: string, channelId: string): boolean {
  return useDrafts().read(draftKey(accountId, channelId)).trim() !== ''
}
