import type { AccountView, Settings } from '../../client/bridge'
import type { News } from '../../client/news'
import { nameOf } from './summary'

const BODY_CHARACTERS = 200
const CONVERSATIONS_NAMED = 4

export interface Notice {
  title: string
  body: string
  /** The conversation that a click opens. */
  channel_id: string
}

function shorten(text: string): string {
  const characters = [...text.trim()]
  if (characters.length <= BODY_CHARACTERS) return characters.join('')
  return `${characters.slice(0, BODY_CHARACTERS - 1).join('')}…`
}

function isDirect(account: AccountView, { latest }: News): boolean {
  return account.channels[latest.channel_id]?.kind === 'dm'
}

function placeOf(account: AccountView, news: News): string {
  if (isDirect(account, news)) return nameOf(account, news.latest.author_id)
  return `#${account.channels[news.latest.channel_id]?.name ?? ''}`
}

/** Words the one notification that `news` deserves, if any. */
export function wordNotice(account: AccountView, all: News[], settings: Settings): Notice | null {
  if (settings.notifications === 'none') return null
  const news = all
    .filter((one) => settings.notifications === 'all' || isDirect(account, one))
    .sort((a, b) => b.latest.created_at - a.latest.created_at)
  const [newest] = news
  if (!newest) return null

  const { channel_id, author_id, call, text } = newest.latest
  const total = news.reduce((sum, one) => sum + one.count, 0)
  if (total > 1) {
    const places = news.slice(0, CONVERSATIONS_NAMED).map((one) => placeOf(account, one))
    if (news.length > places.length) places.push(`${news.length - places.length} more`)
    const title = `${total} new messages on ${account.server.name}`
    return { channel_id, title, body: new Intl.ListFormat('en').format(places) }
  }

  const author = nameOf(account, author_id)
  return {
    channel_id,
    title: isDirect(account, newest) ? author : `${author} in ${placeOf(account, newest)}`,
    body: call ? 'Missed call' : settings.notification_text ? shorten(text) : 'New message',
  }
}

/** Notification daemons on Linux read a body as markup. Titles are plain everywhere. */
export function escapeMarkup(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;')
}
