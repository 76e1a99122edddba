import { ParlorError, toFailure } from '../../../protocol/errors'
import { fold } from '../../../protocol/text/fold'
import type { Allowances } from '../../dispatch/allowances'
import type { Log } from '../../log'
import type { Db } from '../../store/tables'
import { deliver, type Letter, type SmtpAccount } from './smtp'

/** Sends the server's mail, through the account that it was started with or the owner chose. */
export class Post {
  constructor(
    readonly fixedAccount: SmtpAccount | null,
    private readonly allowances: Allowances,
    private readonly log: Log,
  ) {}

  async account(db: Db): Promise<SmtpAccount | null> {
    if (this.fixedAccount) return this.fixedAccount
    const { smtp } = await db.selectFrom('server').select('smtp').executeTakeFirstOrThrow()
    return smtp === null ? null : (JSON.parse(smtp) as SmtpAccount)
  }

  async requireAccount(db: Db, wayOut: string): Promise<SmtpAccount> {
    const account = await this.account(db)
    if (account) return account
    throw new ParlorError('mail_unavailable', `This server cannot send mail. ${wayOut}`)
  }

  /** Separate from sending, so that a code is not replaced by one that may not be mailed. */
  async reserve(to: string): Promise<void> {
    await this.allowances.spend('mails_per_recipient_per_hour', fold(to))
  }

  /** Stays counted if it fails: a code that is already stored can be guessed, mailed or not. */
  async sendReserved(account: SmtpAccount, to: string, letter: Letter): Promise<void> {
    try {
      await deliver(account, to, letter)
    } catch (error) {
      this.log.warn(toFailure(error).message)
      throw error
    }
  }

  /** A mail that fails does not count against its recipient. */
  async send(account: SmtpAccount, to: string, letter: Letter): Promise<void> {
    await this.reserve(to)
    try {
      await this.sendReserved(account, to, letter)
    } catch (error) {
      await this.allowances.refund('mails_per_recipient_per_hour', fold(to))
      throw error
    }
  }
}
