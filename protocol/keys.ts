import { z } from 'zod'
import { publicKey } from './crypto/statements'
import { boundedList, compact, empty, id } from './fields'
import { method } from './method'

const certificate = compact('A certificate', 'key_characters')
const keyPackage = compact('A key package', 'key_characters')

const keyStatus = z.object({
  /** The id in this device's certificate, if the server holds one. */
  holder_id: id.nullable(),
  /** How many of its one-time key packages are left. */
  packages: z.int(),
  /** The certificate of the user's recovery key. */
  recovery: z.string().nullable(),
  /** For a device that has asked: what another one sealed for it. */
  approval: z.string().nullable(),
  /** The user's other devices that wait for approval. */
  requests: z.array(z.object({ device_id: id, name: z.string(), key: z.string(), proof: id })),
  conversations: z.array(
    z.object({
      channel_id: id,
      epoch_id: id.nullable(),
      /** Another device lacks keys of this conversation. */
      wanted: z.boolean(),
    }),
  ),
})

export type KeyStatus = z.infer<typeof keyStatus>

/** A user's identity key, the devices that it vouches for, and the recovery key. */
export const keyMethods = {
  /** This device’s standing, and what waits for it. */
  'keys.status': method(empty, keyStatus),
  /**
   * Publishes the user's identity key. Replacing one is a reset: it needs `auth.confirm`, and voids
   * the recovery key and the keys of every device.
   */
  'keys.set_identity': method(
    z.object({ identity: publicKey, reset: z.boolean().default(false) }),
    empty,
  ),
  /**
   * Makes this device a member of its user's encrypted conversations, from the next message on.
   * `last_resort` is handed out whenever its one-time packages have run out.
   */
  'keys.register': method(z.object({ certificate, last_resort: keyPackage }), empty),
  /**
   * For a registered device. Adds one-time key packages. Those beyond `key_packages` are dropped.
   */
  'keys.supply': method(
    z.object({ packages: boundedList(keyPackage, 'The number of key packages', 'key_packages') }),
    empty,
  ),
  /**
   * Asks the user's other devices for the identity key, to be sealed for `key`. `proof` ties both
   * keys to the code that this device shows, which the server never learns.
   */
  'keys.ask': method(z.object({ key: publicKey, proof: id }), empty),
  /** For a registered device. To refuse, it signs the other one out. */
  'keys.approve': method(
    z.object({ device_id: id, approval: compact('An approval', 'handover_characters') }),
    empty,
  ),
  /** For a registered device. It replaces an earlier recovery key, and what was kept for that. */
  'keys.set_recovery': method(
    z.object({ certificate, vault: compact('A vault', 'handover_characters') }),
    empty,
  ),
  /** The identity key and the recovery key's private half, sealed under what the user wrote down. */
  'keys.vault': method(empty, z.object({ vault: z.string().nullable() })),
}

export const keyEvents = {
  /** To the user's devices: `keys.status` has news. */
  'keys.changed': empty,
}
