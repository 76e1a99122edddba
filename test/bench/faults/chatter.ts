// One person's app without its window: the real client over the desktop's cache.
import { join } from 'node:path'
import { Client } from '../../../client/client'
import { isPassing } from '../../../client/outbox-order'
import { openCache } from '../../../main/storage/cache'
import { dial } from '../../../node/dial'
import { openStaging } from '../../../node/staging'
import { transfer } from '../../../node/transfer'
import type { SignedIn } from '../../../protocol/auth'
import { hasCode } from '../../../protocol/errors'
import type { ServerInfo } from '../../../protocol/server'
import type { Order, Outcome } from './program'

export interface Setup extends SignedIn {
  server: ServerInfo
  url: string
  folder: string
}

export interface Condition {
  /** Online, and with its keys. */
  ready: boolean
  status: string
  outbox: { label: string; failure: string | undefined }[]
  lastSeqs: Record<string, number>
}

export interface Orders {
  /** False if the outbox refused it for want of room. */
  say(given: { place: string; label: string; padding: number }): Promise<boolean>
  wake(given: null): Promise<void>
  condition(given: null): Promise<Condition>
  /** Presses Retry wherever the outbox has given up. Returns the reasons that it showed. */
  retry(given: null): Promise<string[]>
  encryptedGroup(userIds: string[]): Promise<string>
  /** As a person who scrolls to the top sees it, and how much of that the cache had. */
  history(place: string): Promise<{ labels: string[]; cached: number }>
}

const PAGE = 200
const ignore = (): void => undefined

async function open({ server, user, token, url, folder }: Setup): Promise<Orders> {
  const storage = openCache(join(folder, 'cache.db'))
  const client = await Client.open({
    dial,
    transfer,
    storage,
    staging: openStaging(join(folder, 'uploads')),
    address: { url, pin: null },
    identity: { server, me: user },
    busyElsewhere: () => false,
    listener: {
      ...{ update: ignore, news: ignore, passing: ignore, callSignal: ignore },
      ...{ voiceSignal: ignore, cacheFailed: ignore, keysFailed: ignore },
    },
  })
  client.start(token)

  return {
    async say({ place, label, padding }) {
      try {
        await client.outbox.add(
          { channel_id: place, text: `${label} `.padEnd(padding, '.') },
          label,
        )
        return true
      } catch (error) {
        if (hasCode(error, 'storage')) return false
        throw error
      }
    },
    async wake() {
      if (client.view.status.state === 'offline') client.wake()
    },
    async condition() {
      const { status, encryption, outbox, memberships } = client.view
      return {
        ready: status.state === 'online' && encryption.device.state === 'ready',
        status: JSON.stringify([status, encryption.device]),
        outbox: outbox.map((one) => ({ label: one.client_id, failure: one.failure?.code })),
        lastSeqs: Object.fromEntries(
          Object.values(memberships).map(({ channel_id, last_seq }) => [channel_id, last_seq]),
        ),
      }
    },
    async retry() {
      const failed = client.view.outbox.filter(({ failure }) => failure && !isPassing(failure))
      for (const { client_id } of failed) await client.outbox.retry(client_id)
      return failed.map(({ failure }) => `${failure?.code}: ${failure?.message}`)
    },
    async encryptedGroup(user_ids) {
      const form = { name: 'Encrypted', user_ids, encrypted: true }
      return (await client.request('group.create', form)).channel.id
    },
    async history(place) {
      const last = client.view.memberships[place]?.last_seq ?? 0
      // Any page waits for what the cache has yet to be given.
      await client.history.page(place, 1)
      const held = await storage.readMessages(place, 1, last)
      const labels: string[] = []
      for (let before = last + 1; before > 1; before -= PAGE) {
        const { messages } = await client.history.page(place, PAGE, before)
        const read = messages.filter(({ notice, withheld }) => !notice && !withheld)
        labels.unshift(...read.map(({ text }) => text.split(' ')[0]!))
      }
      return { labels, cached: held.filter(({ notice }) => !notice).length }
    },
  }
}

const opening = open(JSON.parse(process.argv[2]!) as Setup)
process.on('message', ({ id, name, given }: Order) => {
  if (name === 'clock') return
  void opening
    .then((orders): Promise<unknown> => orders[name as keyof Orders](given as never))
    .then(
      (result): Outcome => ({ id, result }),
      (error: unknown): Outcome => ({ id, error: `${name} failed: ${String(error)}` }),
    )
    .then((outcome) => process.send?.(outcome))
})
void opening.then(() => console.log('Open'))
