import type { Message } from '../../protocol/messages'

const REMEMBERED = 1000

/** Tells an edit from the other causes of `message.updated`, for one connection. */
export class Edits {
  private readonly since = Date.now()
  private readonly told = new Map<string, string>()

  /** True once for each edit. One that has been forgotten is told again, which does no harm. */
  isNew({ id, edited_at, text }: Message): boolean {
    if (edited_at === undefined || edited_at < this.since) return false
    const mark = `${edited_at} ${text.length}`
    if (this.told.get(id) === mark) return false
    this.told.delete(id)
    this.told.set(id, mark)
    const [oldest = ''] = this.told.keys()
    if (this.told.size > REMEMBERED) this.told.delete(oldest)
    return true
  }
}
