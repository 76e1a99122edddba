import { fold } from '../../../protocol/text/fold'
import type { Session } from '../session'
import type { WebTarget } from '../web'

/** One end of a message, as the address that it dialled describes it. */
export interface Party {
  token: string | null
  /** A guest's name. */
  user: string | null
  /** What a guest must give again to be the same guest. */
  key: string
  /** The site that it is, if it names no user. */
  site: string | null
  /** The site that a user's messages go to if they name none. */
  visiting: string | null
  components: string[]
  /** Whether an account deals with gateway guests. */
  guests: boolean
}

export function partyOf({ query, bearer }: WebTarget): Party {
  const [user, site] = [query.get('user_id'), query.get('site_id')]
  return {
    token: bearer ?? query.get('token'),
    user,
    key: query.get('key') ?? '',
    site: user === null ? site : null,
    visiting: user === null ? null : site,
    components: query.getAll('id'),
    guests: ['1', 'true'].includes(query.get('guests') ?? ''),
  }
}

export async function admit(session: Session, party: Party, address: string): Promise<void> {
  const { token, user, site, key } = party
  if (token !== null) return void (await session.loginWithToken(token))
  const who = site === null ? (user ? ['user', fold(user)] : [address]) : ['site', fold(site)]
  await session.loginAsGuest({ key: JSON.stringify([who, key]), name: user || undefined })
}
