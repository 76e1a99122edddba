import { fold } from '../../../protocol/text/fold'
import type { Peer } from '../peer'

/** For someone who has not said who they are. */
export async function actAsAddress({ session, address }: Peer): Promise<void> {
  await session.loginAsGuest({ key: `address ${address}` })
}

/** Each message names its sender. True if that is another guest than before. */
export async function actAsNamed({ session }: Peer, name: string): Promise<boolean> {
  if (session.signedIn && fold(session.me.username) === fold(`${name}#tracker`)) return false
  await session.loginAsGuest({ key: `name ${fold(name)}`, name })
  return true
}
