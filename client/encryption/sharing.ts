import { z } from 'zod'
import type { KeyPair } from '../../protocol/crypto/keys'
import { readCertificate, type Holder } from '../../protocol/crypto/statements'
import { limits } from '../../protocol/limits'
import { openWith, sealFor } from './boxes'
import { checkOf } from './charter'
import type { OwnDevice } from './device'
import type { KnownEpoch, Ledger } from './ledger'
import type { Surroundings } from './surroundings'

/* Keys of epochs that a device was not in: from the recovery key, or from a device that was. */

/** The server lists only so many wants at once. */
const ANSWER_ROUNDS = 10

function inPages<Item>(items: Item[]): Item[][] {
  const size = limits.epoch_keys_page
  const count = Math.ceil(items.length / size)
  return Array.from({ length: count }, (_, page) => items.slice(page * size, (page + 1) * size))
}

function missing({ epochs }: Ledger, isDue: (members: KnownEpoch['members']) => boolean): string[] {
  return [...epochs].filter(([, { key, members }]) => !key && isDue(members)).map(([id]) => id)
}

/** Takes those that fit their charters. Gives the ids of the rest. */
export async function learn(ledger: Ledger, keys: [id: string, key: string][]): Promise<string[]> {
  const epochs: Record<string, KnownEpoch> = {}
  for (const [id, key] of keys) {
    const epoch = ledger.epochs.get(id)
    if (epoch?.check === checkOf(key)) epochs[id] = { ...epoch, key }
  }
  if (Object.keys(epochs).length > 0) await ledger.enter({ epochs, standing: { escrowed: null } })
  return keys.map(([id]) => id).filter((id) => !epochs[id])
}

/** Gives the ids of those for which something waited that did not fit. */
async function collect(
  { request }: Surroundings,
  ledger: Ledger,
  from: { holder: 'device' | 'recovery'; pair: KeyPair },
  epochIds: string[],
): Promise<string[]> {
  const refused: string[] = []
  for (const epoch_ids of inPages(epochIds)) {
    const asked = { channel_id: ledger.channelId, holder: from.holder, epoch_ids }
    const opened: [string, string][] = []
    for (const { epoch_id, box } of (await request('epoch.keys', asked)).keys) {
      opened.push([epoch_id, (await openWith(from.pair, box, z.string())) ?? ''])
    }
    refused.push(...(await learn(ledger, opened)))
  }
  return refused
}

export async function redeem(around: Surroundings, ledger: Ledger, pair: KeyPair): Promise<void> {
  const { id } = around.state().me
  const epochIds = missing(ledger, (members) => around.device.isOwn(members[id]))
  await collect(around, ledger, { holder: 'recovery', pair }, epochIds)
}

/** Takes what has been sent to this device, and asks for the rest, the newest first. */
export async function seek(
  around: Surroundings,
  ledger: Ledger,
  { holder, box }: OwnDevice,
): Promise<void> {
  if (!ledger.standing.lacking) return
  const wanted = (): string[] =>
    missing(ledger, (members) => members[holder.user_id] === holder.identity).slice(
      -limits.wanted_epochs,
    )
  const refused = await collect(around, ledger, { holder: 'device', pair: box }, wanted())
  const epoch_ids = wanted()
  await around.request('epoch.want', { channel_id: ledger.channelId, epoch_ids, refused })
  if (epoch_ids.length === 0) await ledger.enter({ standing: { lacking: false } })
}

/**
 * Only keys of epochs that were made for that holder's user, under that very identity. The user's
 * own holders also get what this device kept through a reset. Says how many it gave.
 */
async function give(
  { request, device, state }: Surroundings,
  ledger: Ledger,
  to: Holder,
  epochIds: string[],
): Promise<number> {
  const self = to.user_id === state().me.id
  if (self && to.identity !== device.active?.holder.identity) return 0
  const due = epochIds.flatMap((epoch_id) => {
    const { key, members, strangers } = ledger.epochs.get(epoch_id) ?? {}
    const listed = members?.[to.user_id]
    const entitled = self ? device.isOwn(listed) : listed === to.identity
    return key && entitled && !strangers?.includes(to.user_id) ? [{ epoch_id, key }] : []
  })
  for (const page of inPages(due)) {
    const keys = await Promise.all(
      page.map(async ({ epoch_id, key }) => ({ epoch_id, box: await sealFor(to.box, key) })),
    )
    await request('epoch.share', { channel_id: ledger.channelId, holder_id: to.id, keys })
  }
  return due.length
}

export async function answerWants(around: Surroundings, ledger: Ledger): Promise<void> {
  const { trust } = around
  for (let round = 0; round < ANSWER_ROUNDS; round++) {
    const { wants } = await around.request('epoch.wants', { channel_id: ledger.channelId })
    let given = 0
    for (const { certificate, epoch_ids } of wants) {
      const to = await readCertificate(certificate, 'device')
      if (!to || !ledger.standing.admitted?.includes(to.user_id)) continue
      // Whoever has reset their identity may have done so because the old one was stolen.
      if (trust.isDoubted(to.user_id) || trust.isFormer(to.user_id, to.identity)) continue
      given += await give(around, ledger, to, epoch_ids)
    }
    if (given < limits.epoch_keys_page) return
  }
}

/** Each commit looks after the recovery keys that exist by then. This is for one that is newer. */
export async function escrow(
  around: Surroundings,
  ledger: Ledger,
  recovery: Holder | null,
): Promise<void> {
  if (!recovery || ledger.standing.escrowed === recovery.id) return
  await give(around, ledger, recovery, [...ledger.epochs.keys()])
  await ledger.enter({ standing: { escrowed: recovery.id } })
}
