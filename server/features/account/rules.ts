import { ParlorError } from '../../../protocol/errors'
import type { Actor } from '../../dispatch/actor'
import type { Rule } from '../../dispatch/permissions'

function only(fits: (actor: Actor) => boolean, refusal: string): Rule<unknown, { actor: Actor }> {
  return {
    public: false,
    grant: (_db, actor) =>
      fits(actor)
        ? Promise.resolve({ actor })
        : Promise.reject(new ParlorError('forbidden', refusal)),
  }
}

export const fullAccounts = only(({ role }) => role !== 'guest', 'That takes a full account.')

export const guests = only(
  ({ role, confined_to }) => role === 'guest' && !confined_to,
  'Only a guest can do that.',
)
