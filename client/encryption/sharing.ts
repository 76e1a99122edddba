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

function inPages<Item>(items: Item[]): Item[][] {
  const size = limits.epoch_keys_page
  const count = Math.ceil(items.length / size)
  return Array.from({ length: count }, (_, page) => items.slice(page * size, (page + 1) * size))
}

function missing({ device, state }: Surroundings, { epochs }: Ledger): string[] {
  const lacks = ({ key, members }: KnownEpoch): boolean =>
    !key && device.isOwn(members[state().me.id])
  return [...epochs].filter(([, epoch]) => lacks(epoch)).map(([id]) => id)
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

export async function collect(
  around: Surroundings,
  ledger: Ledger,
  holder: 'device' | 'recovery',
  pair: KeyPair,
): Promise<string[]> {
  const refused: string[] = []
  for (const epoch_ids of inPages(missing(around, ledger))) {
    const asked = { channel_id: ledger.channelId, holder, epoch_ids }
    const opened: [string, string][] = []
    for (const { epoch_id, box } of (await around.request('epoch.keys', asked)).keys) {
      opened.push([epoch_id, (await openWith(pair, box, z.string())) ?? ''])
    }
    refused.push(...(await learn(ledger, opened)))
  }
  return refused.slice(0, limits.epoch_keys_page)
}

/** Takes what has been sent to this device, and asks for the rest. */
export async function seek(around: Surroundings, ledger: Ledger, device: OwnDevice): Promise<void> {
  if (!ledger.standing.lacking) return
  const refused = await collect(around, ledger, 'device', device.box)
  const epoch_ids = missing(around, ledger).slice(-limits.epoch_keys_page)
  await around.request('epoch.want', { channel_id: ledger.channelId, epoch_ids, refused })
  if (epoch_ids.length === 0) await ledger.enter({ standing: { lacking: false } })
}

/** Only keys of epochs that were made for that holder's user, under that very identity. */
async function give(
  { request }: Surroundings,
  ledger: Ledger,
  to: Holder,
  epochIds: string[],
): Promise<void> {
  const due = epochIds.flatMap((epoch_id) => {
    const { key, members, strangers } = ledger.epochs.get(epoch_id) ?? {}
    const entitled = members?.[to.user_id] === to.identity && !strangers?.includes(to.user_id)
    return key && entitled ? [{ epoch_id, key }] : []
  })
  for (const page of inPages(due)) {
    const keys = await Promise.all(
      page.map(async ({ epoch_id, key }) => ({ epoch_id, box: await sealFor(to.box, key) })),
    )
    await request('epoch.share', { channel_id: ledger.channelId, holder_id: to.id, keys })
  }
}

export async function answerWants(around: Surroundings, ledger: Ledger): Promise<void> {
  const { wants } = await around.request('epoch.wants', { channel_id: ledger.channelId })
  for (const { certificate, epoch_ids } of wants) {
    const device = await readCertificate(certificate, 'device')
    if (!device || !ledger.standing.admitted?.includes(device.user_id)) continue
    // Whoever has reset their identity may have done so because the old one was stolen.
    const { trust } = around
    if (trust.isDoubted(device.user_id) || trust.isFormer(device.user_id, device.identity)) continue
    await give(around, ledger, device, epoch_ids)
  }
}

/** Each commit looks after the recovery keys that exist by then. This is for one that is newer. */
export async function escrow(around: Surroundings, ledger: Ledger): Promise<void> {
  const recovery = await around.device.recoveryKey()
  if (!recovery || ledger.standing.escrowed === recovery.id) return
  await give(around, ledger, recovery, [...ledger.epochs.keys()])
  await ledger.enter({ standing: { escrowed: recovery.id } })
}
