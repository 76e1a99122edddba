import { DRAFTS } from '../drafts'
import type { ClientStorage } from '../storage'
import { UPLOADS } from './file-staging'
import { STANDINGS, type KnownEpoch, type Membership, type Standing } from './ledger'
import { Secrets, type Changes } from './secrets'

/** Storage lists here, as `returned/<set>/<key>`, secrets that were set aside and can be read again. */
export const RETURNED = 'returned/'

const NO_MEMBERSHIP: Membership = { current: null, pending: [], renewed_at: 0, inherited: {} }

type Records = Map<string, unknown>

/** Two accounts of a group's state cannot be mixed. An epoch's key is the same in both. */
function epochKeys(now: Records, returned: Records): Changes {
  const changes: Changes = {}
  for (const [name, record] of returned) {
    const [kind, channelId, epochId] = name.split('/')
    if (kind !== 'epoch' || !channelId || !epochId) continue
    const { key, check } = record as KnownEpoch
    const known = now.get(name) as KnownEpoch | undefined
    const standing = now.get(STANDINGS + channelId) as Standing | undefined
    if (!key || !standing || known?.key) continue
    changes[STANDINGS + channelId] = { ...standing, escrowed: null }
    if (known?.check === check) changes[name] = { ...known, key }
    if (known) continue
    const group = `group/${channelId}/`
    const membership = (changes[group] ?? now.get(group) ?? NO_MEMBERSHIP) as Membership
    changes[group] = { ...membership, inherited: { ...membership.inherited, [epochId]: key } }
  }
  return changes
}

function merge(now: Records, returned: Records): Changes {
  const device = now.get('device') as { identities: unknown[] } | undefined
  // A device that was never approved meanwhile has learnt nothing, and goes on where it left off.
  const changes = device?.identities.length
    ? epochKeys(now, returned)
    : Object.fromEntries(returned)
  for (const [name, record] of returned) {
    if (name.startsWith(UPLOADS)) changes[name] = record
    if (!name.startsWith(DRAFTS)) continue
    changes[name] = [...new Set([record, now.get(name) ?? record])].join('\n')
  }
  return changes
}

/** Joins what a keyring that was away has given back to what the device has come by since. */
export async function takeUpReturned(storage: ClientStorage): Promise<void> {
  const secrets = new Secrets(storage)
  const sets = new Map<string, Records>()
  for (const [path, record] of await secrets.under(RETURNED)) {
    const set = path.slice(0, path.indexOf('/') + 1)
    sets.set(set, (sets.get(set) ?? new Map<string, unknown>()).set(path.slice(set.length), record))
  }
  const latestFirst = [...sets].sort(([a], [b]) => parseInt(b) - parseInt(a))
  for (const [set, returned] of latestFirst) {
    const changes = merge(await secrets.under(''), returned)
    for (const name of returned.keys()) changes[RETURNED + set + name] = null
    await secrets.write(changes)
  }
}
