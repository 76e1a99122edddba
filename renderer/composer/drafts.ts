import { useEventListener } from '@vueuse/core'
import { defineStore } from 'pinia'
import { reactive, watch } from 'vue'
import { onPush, useApp } from '../bridge/app'
import { send } from '../bridge/commands'

/** Where an older version kept them, plain. */
const OLD_STORE = 'drafts'

export function draftKey(accountId: string, channelId: string, threadId?: string): string {
  return [accountId, channelId, threadId].filter(Boolean).join('/')
}

function readOld(): [key: string, text: string][] {
  try {
    const old = JSON.parse(localStorage.getItem(OLD_STORE) ?? '{}') as Record<string, unknown>
    return Object.entries(old).filter((one): one is [string, string] => typeof one[1] === 'string')
  } catch {
    return []
  }
}

/** The page holds drafts in memory only. Their account's storage keeps them sealed. */
export const useDrafts = defineStore('drafts', () => {
  const app = useApp()
  const drafts = reactive(new Map<string, string>())
  const unsaved = new Set<string>()
  const saving = new Set<string>()
  /** Each key's latest change, by count. A list that was asked for before it is out of date there. */
  const changedAt = new Map<string, number>()
  let changes = 0

  function read(key: string): string {
    return drafts.get(key) ?? ''
  }

  /** One save at a time for each draft. One that fails is tried again with the next change, look or push. */
  async function save(key: string): Promise<void> {
    if (saving.has(key)) return
    saving.add(key)
    const [account_id = '', ...place] = key.split('/')
    try {
      while (unsaved.delete(key)) {
        await send('draft.save', { account_id, place: place.join('/'), text: read(key) })
      }
    } catch {
      if (app.account(account_id)) unsaved.add(key)
    } finally {
      saving.delete(key)
    }
  }

  function change(key: string, text: string): Promise<void> {
    if (text) drafts.set(key, text)
    else drafts.delete(key)
    changedAt.set(key, ++changes)
    unsaved.add(key)
    return save(key)
  }

  function write(key: string, text: string): void {
    if (text !== read(key)) void change(key, text)
  }

  /** Puts back what could not be sent, ahead of whatever was typed since. */
  function restore(key: string, texts: string[]): void {
    write(key, [...texts, read(key)].filter(Boolean).join('\n'))
  }

  function keysOf(accountId: string): string[] {
    return [...drafts.keys()].filter((key) => key.startsWith(`${accountId}/`))
  }

  async function load(account_id: string): Promise<void> {
    const askedAt = changes
    const kept = await send('draft.list', { account_id }).catch(() => null)
    if (!kept) return
    const listed = Object.keys(kept).map((place) => `${account_id}/${place}`)
    for (const key of new Set([...keysOf(account_id), ...listed])) {
      if (unsaved.has(key) || saving.has(key) || (changedAt.get(key) ?? 0) > askedAt) continue
      const text = kept[key.slice(account_id.length + 1)]
      if (text) drafts.set(key, text)
      else drafts.delete(key)
    }
  }

  function catchUp(): void {
    for (const key of [...unsaved]) void save(key)
    for (const { id } of app.accounts) void load(id)
  }

  async function moveOld(): Promise<void> {
    const old = readOld()
    await Promise.all(old.map(([key, text]) => change(key, text)))
    if (old.length > 0 && old.every(([key]) => !unsaved.has(key)))
      localStorage.removeItem(OLD_STORE)
  }

  void moveOld()
  watch(() => app.accounts.map(({ id }) => id).join(), catchUp, { immediate: true })
  // Another tab may have gone on with a draft, or sent it.
  useEventListener('focus', catchUp)
  onPush((push) => {
    if (push.type === 'account_removed')
      for (const key of keysOf(push.account_id)) drafts.delete(key)
    // In a browser, a save fails when the tab that had the storage closes. Its successor pushes.
    else for (const key of [...unsaved]) void save(key)
  })

  return { read, write, restore }
})

export function hasDraft(accountId: string, channelId: string): boolean {
  return useDrafts().read(draftKey(accountId, channelId)).trim() !== ''
}
