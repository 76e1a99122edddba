import type { Signer } from '../../protocol/crypto/statements'
import { limits } from '../../protocol/limits'
import type { Request } from '../connection'
import type { OwnPackage } from './mls'
import type { Changes, Secrets } from './secrets'

const PREFIX = 'package/'
/** Claimed packages whose commit lost a race are never used. A welcome for one that is gone heals too. */
const KEPT = 200

interface Kept extends OwnPackage {
  made_at: number
  last_resort: boolean
}

/** The key packages by which others add this device to a group while it is off. */
export class Packages {
  constructor(
    private readonly secrets: Secrets,
    private readonly request: Request,
  ) {}

  async makeLastResort(device: Signer): Promise<string> {
    return (await this.make(device, 1, true))[0]!
  }

  async replenish(device: Signer, left: number): Promise<void> {
    if (left > limits.key_packages / 2) return
    const packages = await this.make(device, limits.key_packages - left, false)
    await this.request('keys.supply', { packages })
  }

  /** `spent` is to be saved together with the group that the package let this device into. */
  async find(refs: string[]): Promise<{ own: OwnPackage; spent: Changes } | null> {
    const all = await this.secrets.under<Kept>(PREFIX)
    const own = all.get(refs.find((ref) => all.has(ref)) ?? '')
    return own ? { own, spent: own.last_resort ? {} : { [PREFIX + own.ref]: null } } : null
  }

  private async make(device: Signer, count: number, last_resort: boolean): Promise<string[]> {
    const { makePackage } = await import('./mls')
    const made: Kept[] = []
    while (made.length < count) {
      made.push({ ...(await makePackage(device)), made_at: Date.now(), last_resort })
    }
    const oldest = [...(await this.secrets.under<Kept>(PREFIX)).values()]
      .filter((one) => !one.last_resort || one.sign !== device.sign.private)
      .sort((a, b) => b.made_at - a.made_at)
      .slice(KEPT)
    await this.secrets.write({
      ...Object.fromEntries(oldest.map(({ ref }) => [PREFIX + ref, null])),
      ...Object.fromEntries(made.map((one) => [PREFIX + one.ref, one])),
    })
    return made.map((one) => one.public)
  }
}
