import type { OwnUser } from '../../../protocol/users'
import type { Session } from '../session'
import { TAG_CHARACTERS } from './people'

type Status = Pick<OwnUser, 'availability' | 'status_text'>

/** `/afk` lasts until the user's next message, and then gives back the status that it replaced. */
export class Away {
  private change: { from: Status; tag: string } | null = null

  constructor(private readonly session: Session) {}

  async begin(reason: string): Promise<void> {
    const { availability, status_text } = this.session.me
    const from = this.change?.from ?? { availability, status_text }
    const tag = [...reason.trim().toUpperCase()].slice(0, TAG_CHARACTERS).join('')
    const { me } = await this.session.request('profile.update', {
      availability: 'away',
      status_text: tag || from.status_text,
    })
    this.change = { from, tag: me.status_text }
  }

  /** What was set elsewhere since then stays. */
  async end(): Promise<void> {
    const { change, session } = this
    if (!change || !session.signedIn) return
    const { availability, status_text } = session.me
    await session.request('profile.update', {
      availability: availability === 'away' ? change.from.availability : undefined,
      status_text: status_text === change.tag ? change.from.status_text : undefined,
    })
    this.change = null
  }
}
