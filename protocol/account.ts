import { z } from 'zod'
import { empty, password } from './fields'
import { method } from './method'

export const accountMethods = {
  /**
   * Lets this device call the methods that destroy something, for `confirm_ms`. Until then they fail
   * with `confirmation_required`.
   */
  'auth.confirm': method(z.object({ password }), empty),
}
