import { hasCode, ParlorError } from '../../../protocol/errors'
import type { Session } from '../session'
import type { RequestOf, Send } from './wire'

const NEEDS_INVITE =
  'This server needs an invite. Open your invite link in the Parlor app to make an account, then log in here.'
const NO_MAIL =
  'This server sends no mail, so there is no code. Your account is ready: enter any code, then log in.'

type Stage = { at: 'start' } | { at: 'mailed'; registration_id: string } | { at: 'done' }

/** One connection's way to an account. It ends logged out, as the protocol demands. */
export class Registration {
  private stage: Stage = { at: 'start' }

  constructor(
    private readonly session: Session,
    private readonly send: Send,
  ) {}

  async begin({ invite, ...details }: RequestOf<'registration'>['details']): Promise<void> {
    this.stage = { at: 'start' }
    const reply = await this.session
      .request('auth.register', { ...details, invite: invite || undefined })
      .catch((error: unknown) => {
        if (!hasCode(error, 'invite_required')) throw error
        throw new ParlorError('invite_required', NEEDS_INVITE)
      })
    this.session.logout()
    const mailed = reply.status === 'verify'
    this.stage = mailed ? { at: 'mailed', registration_id: reply.registration_id } : { at: 'done' }
    // The real client has no way on but through its screen for the code.
    const message = mailed ? `OTP sent to ${reply.email}` : NO_MAIL
    this.send({ event: 'sent', type: 'otp', message })
  }

  async verify(otp: string | number): Promise<void> {
    const { stage } = this
    if (stage.at === 'start')
      throw new ParlorError('conflict', 'Register first. A code works on the same connection only.')
    if (stage.at === 'mailed') {
      const code = typeof otp === 'number' ? String(otp).padStart(otp < 10_000 ? 4 : 6, '0') : otp
      await this.session.request('auth.verify', { registration_id: stage.registration_id, code })
      this.session.logout()
    }
    this.stage = { at: 'start' }
    this.send({ event: 'success', type: 'verify' })
  }
}
