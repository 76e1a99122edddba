import type { Channel } from '../../protocol/channels'
import { fingerprint } from '../../protocol/crypto/keys'
import { declare, readCertificate, type Holder } from '../../protocol/crypto/statements'
import type { Roster } from '../../protocol/epochs'
import { ParlorError } from '../../protocol/errors'
import { sealFor } from './boxes'
import { checkOf, type Charter } from './charter'
import type { OwnDevice } from './device'
import type { Ledger } from './ledger'
import type { Made } from './mls'
import type { Surroundings } from './surroundings'

/* Before anything is sent, the group must hold exactly the devices that may read it. */

const RENEW_MS = 7 * 24 * 60 * 60 * 1000
const PENDING_KEPT = 3

/** Who is to read the next message, of all that the server lists. */
export interface Plan {
  roster: Roster
  members: Charter['members']
  devices: Holder[]
  recoveries: Holder[]
  /** Users for whom the server lists a device that their identity does not vouch for. */
  refused: string[]
}

export interface Intent {
  /** Not yet in the conversation. */
  add?: string
  /** Listed by the server, and let in by this user. */
  admit?: string
}

export function identityChanged({ state }: Surroundings, userId: string): ParlorError {
  const name = state().users[userId]?.username ?? 'Someone'
  return new ParlorError(
    'identity_changed',
    `${name}’s safety number has changed. Nothing is sent here until you have looked at that.`,
  )
}

export async function makePlan(
  around: Surroundings,
  { standing, head }: Ledger,
  own: Holder,
  roster: Roster,
  { add, admit }: Intent,
): Promise<Plan> {
  const { trust } = around
  const plan: Plan = { roster, members: {}, devices: [own], recoveries: [], refused: [] }
  const known = standing.admitted ?? (head?.check ? Object.keys(head.members) : null)

  for (const { user_id, identity, recovery, certificates } of roster.people) {
    const self = user_id === own.user_id
    if (known && !self && ![...known, add, admit].includes(user_id)) continue
    if (identity && !self) trust.claim(user_id, fingerprint(identity))
    if (trust.isDoubted(user_id)) throw identityChanged(around, user_id)

    const id = self ? own.identity : (trust.pins[user_id]?.current ?? null)
    const isTheirs = (holder: Holder | null): holder is Holder =>
      holder?.user_id === user_id && holder.identity === id
    plan.members[user_id] = id
    for (const certificate of certificates) {
      const device = await readCertificate(certificate, 'device')
      if (!isTheirs(device)) plan.refused.push(user_id)
      else if (!plan.devices.some((one) => one.id === device.id || one.sign === device.sign))
        plan.devices.push(device)
    }
    const key = recovery === null ? null : await readCertificate(recovery, 'recovery')
    if (isTheirs(key)) plan.recoveries.push(key)
  }
  return plan
}

/** The group as it stands, if this device is in it and a member made it. */
async function usableGroup(
  { membership: { current }, standing, head }: Ledger,
  { roster }: Plan,
  own: Holder,
): Promise<{ group: string; leaves: (Holder | null)[] } | null> {
  if (!current || current.epoch !== standing.head || current.epoch !== roster.epoch_id) return null
  if (!head?.vouched || head.strangers.length > 0) return null
  const { devicesIn, isSame, ownDevice } = await import('./mls')
  if (!isSame(await ownDevice(current.group), own)) return null
  return { group: current.group, leaves: await devicesIn(current.group) }
}

/** Whether the latest epoch will do as it is. */
export async function fits(ledger: Ledger, plan: Plan, own: Holder): Promise<boolean> {
  const usable = plan.roster.current ? await usableGroup(ledger, plan, own) : null
  if (!usable || Date.now() - ledger.membership.renewed_at > RENEW_MS) return false
  const { isSame } = await import('./mls')
  const { members } = ledger.head!
  const everyone = new Set([...Object.keys(members), ...Object.keys(plan.members)])
  return (
    [...everyone].every((userId) => members[userId] === plan.members[userId]) &&
    usable.leaves.length === plan.devices.length &&
    usable.leaves.every((leaf) => plan.devices.some((device) => isSame(leaf, device)))
  )
}

async function makeEpoch(
  { request }: Surroundings,
  ledger: Ledger,
  device: OwnDevice,
  plan: Plan,
  { add }: Intent,
): Promise<Made & { welcomed: Holder[] }> {
  const mls = await import('./mls')
  const claimed: Record<string, string> = {}
  const packagesOf = async (devices: Holder[]): Promise<string[]> => {
    const holder_ids = devices.map(({ id }) => id).filter((id) => !claimed[id])
    if (holder_ids.length > 0) {
      const claim = { channel_id: ledger.channelId, add_user_id: add, holder_ids }
      Object.assign(claimed, (await request('epoch.claim', claim)).packages)
    }
    const sound: string[] = []
    for (const one of devices) {
      const text = claimed[one.id]
      if (text && (await mls.isPackageOf(text, one))) sound.push(text)
    }
    return sound
  }

  const usable = await usableGroup(ledger, plan, device.holder)
  if (usable) {
    const welcomed = plan.devices.filter(
      (one) => !usable.leaves.some((leaf) => mls.isSame(leaf, one)),
    )
    const packages = await packagesOf(welcomed)
    const made = await mls.change(usable.group, plan.devices, packages).catch(() => null)
    if (made) return { ...made, welcomed }
  }
  // Founding afresh needs nobody else to be online, and so mends whatever is wrong with a group.
  const welcomed = plan.devices.filter((one) => one !== device.holder)
  return { ...(await mls.foundDespite(device, await packagesOf(welcomed))), welcomed }
}

/** The new epoch takes effect when it is read back from the server, like anyone else's. */
export async function commit(
  around: Surroundings,
  ledger: Ledger,
  device: OwnDevice,
  plan: Plan,
  intent: Intent,
): Promise<{ channel: Channel; epoch: string }> {
  const { channelId: channel_id } = ledger
  const { roster_id, epoch_id: previous } = plan.roster
  const { group, key, welcomed, ...made } = await makeEpoch(around, ledger, device, plan, intent)
  const added = [intent.add, intent.admit].filter((userId) => userId !== undefined)
  const terms: Charter = { channel_id, previous, members: plan.members, added, check: checkOf(key) }
  const charter = await declare(device, 'charter', terms)
  const epoch = fingerprint(charter)

  const pending = [...ledger.membership.pending, { epoch, group, key }].slice(-PENDING_KEPT)
  await ledger.enter({ membership: { pending }, besides: around.pins() })
  const { channel } = await around.request('epoch.commit', {
    ...made,
    channel_id,
    add_user_id: intent.add,
    charter,
    previous,
    roster_id,
    welcomed_ids: [...new Set(welcomed.map(({ user_id }) => user_id))],
    escrow: await Promise.all(
      plan.recoveries.map(async ({ id, box }) => ({ holder_id: id, box: await sealFor(box, key) })),
    ),
  })
  if (!made.welcome || !made.commit) await ledger.enter({ membership: { renewed_at: Date.now() } })
  return { channel, epoch }
}
