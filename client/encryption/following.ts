import { fingerprint } from '../../protocol/crypto/keys'
import { readDeclaration, type Holder } from '../../protocol/crypto/statements'
import type { Epoch } from '../../protocol/epochs'
import { admitted, charter, checkOf, type Charter } from './charter'
import { unsettled, type OwnDevice } from './device'
import type { KnownEpoch, Ledger, Membership, Standing } from './ledger'
import type { Entered } from './mls'
import type { Changes } from './secrets'
import type { Surroundings } from './surroundings'

/* Reads a conversation's epochs in the server's order: who is let in, and the key of each. */

interface Signed {
  by: Holder
  content: Charter
}

/** Stands in for a charter that is not sound, so that the next sender moves past it. */
const VOID: KnownEpoch = { members: {}, check: '', strangers: [], vouched: false }

function noteIdentities({ state, trust }: Surroundings, { by, content }: Signed): void {
  const { me, users } = state()
  for (const [userId, id] of [...Object.entries(content.members), [by.user_id, by.identity]]) {
    if (!userId || userId === me.id || !id) continue
    const published = users[userId]?.identity
    if (published) trust.claim(userId, fingerprint(published))
    trust.witness(userId, id)
  }
}

/**
 * An identity that was replaced may have been stolen. It counts in a conversation only until a
 * member's charter has named the present one.
 */
function isDead(
  { trust }: Surroundings,
  { epochs }: Ledger,
  own: Holder,
  [userId, identity]: [string, string | null],
): boolean {
  const self = userId === own.user_id
  const present = self ? own.identity : trust.pins[userId]?.current
  const replaced = self ? identity !== present : trust.isFormer(userId, identity ?? '')
  return (
    replaced &&
    [...epochs.values()].some(({ vouched, members }) => vouched && members[userId] === present)
  )
}

function judge(
  around: Surroundings,
  ledger: Ledger,
  own: Holder,
  signed: Signed,
): { epoch: KnownEpoch; standing: Partial<Standing> } {
  const { by, content } = signed
  const { members, check } = content
  const { standing } = ledger
  const listed = Object.keys(members)

  // Nothing before the user's first epoch can be checked. After a reset, that is a later one.
  const theirs = members[own.user_id] ?? null
  const root =
    standing.admitted === null
      ? around.device.isOwn(theirs)
      : standing.root_identity !== own.identity && theirs === own.identity
  if (!root && standing.admitted === null) {
    return { epoch: { members, check, strangers: listed, vouched: false }, standing: {} }
  }

  noteIdentities(around, signed)
  const before = standing.admitted ?? []
  const genuine = !isDead(around, ledger, own, [by.user_id, by.identity])
  const vouched = root || (genuine && before.includes(by.user_id))
  // Whoever made the group has no need to take its first epoch on trust.
  const chosen = standing.head === null && standing.admitted !== null
  const after = root && !chosen ? listed : admitted(before, content, vouched)
  const strangers = Object.entries(members)
    .filter((member) => !after.includes(member[0]) || isDead(around, ledger, own, member))
    .map(([userId]) => userId)
  return {
    epoch: { members, check, vouched, strangers },
    standing: {
      admitted: after,
      met: [...new Set([...standing.met, ...after])],
      ...(root && { root_identity: theirs }),
    },
  }
}

/** Null if this device is not in that epoch's group, or cannot get into it. */
async function enterGroup(
  { packages }: Surroundings,
  { membership }: Ledger,
  id: string,
  { commit, welcome }: Epoch,
  { previous, check }: Charter,
): Promise<(Entered & { spent?: Changes }) | null> {
  const mls = await import('./mls')
  const { current, pending } = membership
  const tried = async (attempt: () => Promise<Entered>): Promise<Entered | null> => {
    const entered = await attempt().catch(() => null)
    return entered && checkOf(entered.key) === check ? entered : null
  }

  const own = pending.find(({ epoch }) => epoch === id)
  if (own) return own
  if (commit && current?.epoch === previous) {
    const followed = await tried(() => mls.follow(current.group, commit))
    if (followed) return followed
  }
  const found = welcome ? await packages.find(mls.invitedBy(welcome)) : null
  const joined = welcome && found ? await tried(() => mls.join(welcome, found.own)) : null
  return joined && { ...joined, spent: found?.spent }
}

async function takeEpoch(
  around: Surroundings,
  ledger: Ledger,
  { holder }: OwnDevice,
  given: Epoch,
): Promise<void> {
  const id = fingerprint(given.charter)
  // A charter that is shown again lets nobody in a second time.
  if (ledger.epochs.has(id)) return ledger.enter({ standing: { head: id }, durable: false })

  const signed = await readDeclaration(given.charter, 'charter', charter)
  if (signed?.content.channel_id !== ledger.channelId) {
    return ledger.enter({ standing: { head: id }, epochs: { [id]: VOID }, durable: false })
  }
  const { epoch, standing } = judge(around, ledger, holder, signed)
  const mine = around.device.isOwn(epoch.members[holder.user_id])
  const entered = mine ? await enterGroup(around, ledger, id, given, signed.content) : null
  const { pending, renewed_at, current } = ledger.membership
  const handed = ledger.membership.inherited[id]
  const key = entered?.key ?? (handed && checkOf(handed) === epoch.check ? handed : undefined)

  const { anchor } = ledger.standing
  if (anchor?.head === id) Object.assign(standing, { admitted: anchor.admitted, anchor: null })

  const membership: Partial<Membership> = {
    current: entered && { epoch: id, group: entered.group },
    pending: pending.some((one) => one.epoch === id) ? [] : pending,
    renewed_at: current && !entered?.spent ? renewed_at : Date.now(),
  }
  await ledger.enter({
    standing: { ...standing, head: id, ...(mine && !key && { lacking: true }) },
    epochs: { [id]: { ...epoch, key } },
    // A new device reads thousands of epochs that it was never in.
    ...((entered ?? current) && { membership }),
    durable: false,
    besides: { ...entered?.spent, ...around.pins() },
  })
}

export async function catchUp(
  around: Surroundings,
  ledger: Ledger,
  device: OwnDevice,
): Promise<void> {
  for (;;) {
    const page = { channel_id: ledger.channelId, after: ledger.standing.head }
    const { epochs, more, member_ids } = await around.request('epoch.list', page)
    // Judged by a device that has been replaced meanwhile, the user's own epochs would look forged.
    if (around.device.active?.holder.id !== device.holder.id) throw unsettled()
    for (const epoch of epochs) await takeEpoch(around, ledger, device, epoch)
    if (more && ledger.standing.head !== page.after) continue
    if (Object.keys(ledger.membership.inherited).length > 0) {
      await ledger.enter({ membership: { inherited: {} } })
    }

    // Someone who has left needs a member to let them in again, even if no epoch has passed.
    const { anchor } = ledger.standing
    const before = ledger.standing.admitted ?? anchor?.admitted
    const left = before?.filter(
      (id) => member_ids.includes(id) && (anchor?.admitted.includes(id) ?? true),
    )
    if (anchor || left?.length !== before?.length) {
      await ledger.enter({ standing: { admitted: left, anchor: null } })
    }
    return
  }
}
