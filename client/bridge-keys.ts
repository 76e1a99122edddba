import { z } from 'zod'
import { id } from '../protocol/fields'
import { account, text } from './bridge-fields'

/* The bridge's part for encryption. The page is shown codes, and never holds a key that opens anything. */

const person = account.extend({ user_id: id })

export const keyCommands = {
  /** `code` is what the waiting device shows. To refuse one, revoke it. */
  'keys.approve': account.extend({ device_id: id, code: text }),
  /** Voids the one before. The new key is given this once. */
  'keys.make_recovery_key': account,
  /** Also on a device that is approved already, to fetch keys that it is waiting for. */
  'keys.recover': account.extend({ key: text }),
  /** Needs `auth.confirm`. Other devices must be approved anew, and what they alone could read is lost. */
  'keys.reset': account,
  /** Null while either of the two has no identity. */
  'keys.safety_number': person,
  /** Accepts the identity behind the safety number that was shown, and marks it as compared or not. */
  'keys.accept': person.extend({ seen: text.nullable(), verified: z.boolean() }),
}

export interface KeyResults {
  'keys.make_recovery_key': string
  'keys.safety_number': string | null
}
