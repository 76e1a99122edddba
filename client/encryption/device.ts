import { fingerprint, newKeyPair, type KeyPair } from '../../protocol/crypto/keys'
import {
  certify,
  readCertificate,
  type Holder,
  type Signer,
} from '../../protocol/crypto/statements'
import { hasCode, ParlorError } from '../../protocol/errors'
import type { KeyStatus } from '../../protocol/keys'
import type { OwnUser } from '../../protocol/users'
import type { Request } from '../connection'
import { openUnder, openWith, sealFor, sealUnder } from './boxes'
import {
  approvalCode,
  approvalProof,
  newRecoveryKey,
  RECOVERY_KEY_CHARACTERS,
  tidyCode,
} from './codes'
import { inheritance, type Inheritance } from './inheritance'
import type { Packages } from './packages'
import type { Secrets } from './secrets'

export interface OwnDevice extends Signer {
  box: KeyPair
  holder: Holder
}

interface Stored {
  /** Several only between a reset and the server's answer to it. */
  identities: KeyPair[]
  /** Fingerprints of every identity that was this user's. */
  own: string[]
  device: OwnDevice | null
  /** While waiting for approval. */
  asking: KeyPair | null
}

export interface DeviceOptions {
  secrets: Secrets
  packages: Packages
  request: Request
  me(): OwnUser
  bequeath(withKeys: boolean): Promise<Pick<Inheritance, 'pins' | 'conversations'>>
  inherit(given: Inheritance): Promise<void>
}

/** This device's way into encryption: as the user's first, by approval, by recovery, or by a reset. */
export class Device {
  /** Null until the server has accepted it in this run, and while it waits for approval. */
  active: OwnDevice | null = null
  /** What to type on another device, while this one waits for approval. */
  code: string | null = null
  status: KeyStatus | null = null

  private stored: Stored = { identities: [], own: [], device: null, asking: null }

  constructor(private readonly options: DeviceOptions) {}

  async load(): Promise<void> {
    this.stored = (await this.options.secrets.read<Stored>('device')) ?? this.stored
  }

  isOwn(identityId: string | null | undefined): boolean {
    return this.stored.own.includes(identityId ?? '')
  }

  /** Whether this device held the user's identity before another one reset it. */
  get superseded(): boolean {
    return this.code !== null && this.stored.device !== null
  }

  /** Does whatever the server's account of the user's keys calls for. Harmless to repeat. */
  async settle(): Promise<void> {
    const { request, packages } = this.options
    const status = (this.status = await request('keys.status', {}))
    const published = this.options.me().identity ?? (await this.publishIdentity())
    const identity = this.held(published) ?? (await this.takeApproval(status, published))
    if (!identity) return this.ask(published, status.approval !== null)

    const known = this.stored.device
    const registered = known !== null && known.holder.id === status.holder_id
    const device = registered ? known : await this.register(identity)
    this.active = device
    this.code = null
    await packages.replenish(device, registered ? status.packages : 0)
  }

  async approve(device_id: string, code: string): Promise<void> {
    const identity = this.requireIdentity()
    const asking = this.status?.requests.find((one) => one.device_id === device_id)
    if (!asking) throw new ParlorError('not_found', 'That device no longer waits for approval.')
    if (asking.proof !== approvalProof(code, identity.public, asking.key)) {
      throw new ParlorError('code_wrong', 'That is not the code that the new device shows.', {
        field: 'code',
      })
    }
    const known = { own: this.stored.own, ...(await this.options.bequeath(true)) }
    const approval = await sealFor(asking.key, { identity, code: tidyCode(code), ...known })
    await this.options.request('keys.approve', { device_id, approval })
  }

  /** The key is returned once and kept nowhere, so a device that is signed out cannot use it. */
  async makeRecoveryKey(): Promise<string> {
    const identity = this.requireIdentity()
    const [key, recovery] = [newRecoveryKey(), await newKeyPair()]
    const known = { own: this.stored.own, ...(await this.options.bequeath(false)) }
    await this.options.request('keys.set_recovery', {
      certificate: await certify(identity, { user_id: this.options.me().id, box: recovery.public }),
      vault: await sealUnder(tidyCode(key), { identity, recovery, ...known }),
    })
    return key
  }

  /** Gives the pair that opens what was kept for the recovery key. */
  async recover(typed: string): Promise<KeyPair> {
    const refuse = (message: string): never => {
      throw new ParlorError('code_wrong', message, { field: 'key' })
    }
    const key = tidyCode(typed)
    if (key.length !== RECOVERY_KEY_CHARACTERS) {
      refuse(
        `A recovery key has ${RECOVERY_KEY_CHARACTERS} letters and digits. This has ${key.length}.`,
      )
    }
    const { vault } = await this.options.request('keys.vault', {})
    if (!vault) throw new ParlorError('not_found', 'No recovery key was made for this account.')
    const given = await openUnder(key, vault, inheritance)
    if (!given?.recovery || given.identity.public !== this.options.me().identity) {
      return refuse('That is not this account’s recovery key. Only the latest one works.')
    }
    if (!this.held(given.identity.public)) await this.adopt(given)
    return given.recovery
  }

  async reset(): Promise<void> {
    const identity = await newKeyPair()
    const kept = this.held(this.options.me().identity ?? '')
    await this.keep(kept ? [kept, identity] : [identity])
    await this.options.request('keys.set_identity', { identity: identity.public, reset: true })
  }

  /** Null unless the user's own identity vouches for it. */
  async recoveryKey(): Promise<Holder | null> {
    const recovery = await readCertificate(this.status?.recovery ?? '', 'recovery')
    return recovery?.identity === this.active?.holder.identity ? recovery : null
  }

  private held(published: string): KeyPair | undefined {
    return this.stored.identities.find((one) => one.public === published)
  }

  private requireIdentity(): KeyPair {
    const identity = this.active && this.held(this.options.me().identity ?? '')
    if (!identity) throw notApproved()
    return identity
  }

  private async publishIdentity(): Promise<string> {
    // A server that was put back to an older copy is told the same identity again.
    const identity = this.stored.identities.at(-1) ?? (await newKeyPair())
    await this.keep([identity])
    try {
      await this.options.request('keys.set_identity', { identity: identity.public })
      return identity.public
    } catch (error) {
      const winner = this.options.me().identity
      if (hasCode(error, 'conflict') && winner) return winner
      throw error
    }
  }

  private async takeApproval({ approval }: KeyStatus, published: string): Promise<KeyPair | null> {
    const { asking } = this.stored
    if (!approval || !asking) return null
    const given = await openWith(asking, approval, inheritance)
    if (given?.identity.public !== published) return null
    if (given.code !== tidyCode(approvalCode(asking))) return null
    await this.adopt(given)
    return given.identity
  }

  private async adopt(given: Inheritance): Promise<void> {
    // In this order, a crash between the two leaves the device still asking.
    await this.options.inherit(given)
    await this.keep([given.identity], given.own)
  }

  /** `afresh` after an approval that did not fit, which would otherwise stand for good. */
  private async ask(published: string, afresh: boolean): Promise<void> {
    this.active = null
    const asking = (afresh ? null : this.stored.asking) ?? (await newKeyPair())
    if (asking !== this.stored.asking) await this.save({ asking })
    const code = approvalCode(asking)
    const proof = approvalProof(code, published, asking.public)
    await this.options.request('keys.ask', { key: asking.public, proof })
    this.code = code
  }

  /** Each sign-in gets new keys: those of a device that was signed out open nothing later. */
  private async register(identity: KeyPair): Promise<OwnDevice> {
    const { request, packages } = this.options
    this.active = null
    const [sign, box] = [await newKeyPair(), await newKeyPair()]
    const user_id = this.options.me().id
    const certificate = await certify(identity, { user_id, sign: sign.public, box: box.public })
    const device = {
      certificate,
      sign,
      box,
      holder: (await readCertificate(certificate, 'device'))!,
    }
    await this.save({ device, identities: [identity], asking: null })
    await request('keys.register', {
      certificate,
      last_resort: await packages.makeLastResort(device),
    })
    return device
  }

  private keep(identities: KeyPair[], former: string[] = []): Promise<void> {
    const ids = identities.map((one) => fingerprint(one.public))
    return this.save({ identities, own: [...new Set([...this.stored.own, ...former, ...ids])] })
  }

  private async save(changes: Partial<Stored>): Promise<void> {
    const stored = { ...this.stored, ...changes }
    await this.options.secrets.write({ device: stored })
    this.stored = stored
  }
}

export function notApproved(): ParlorError {
  return new ParlorError(
    'not_approved',
    'This device cannot use encrypted conversations yet. Approve it from another device, or enter your recovery key.',
  )
}

/** The outbox tries again after this one. */
export function unsettled(): ParlorError {
  return new ParlorError(
    'unavailable',
    'This conversation’s keys are being renewed. Try again in a moment.',
  )
}
