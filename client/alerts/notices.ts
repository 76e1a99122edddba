import type { AccountView, Settings } from '../bridge'
import type { Message } from '../../protocol/messages'
import { parseMarkup, toPlainText } from '../../protocol/text/markup'
import { mentionsUser } from '../../protocol/text/unread'
import { nameOf } from './summary'
import type { Wording } from './words'

const BODY_CHARACTERS = 200
const CONVERSATIONS_NAMED = 4

export interface Notice {
  title: string
  body: string
  /** The newest message, whose conversation a click opens. */
  latest: Message
}

function shorten(text: string): string {
  const characters = [...text]
  if (characters.length <= BODY_CHARACTERS) return characters.join('')
  return `${characters.slice(0, BODY_CHARACTERS - 1).join('')}…`
}

function deservesNotice(account: AccountView, message: Message, settings: Settings): boolean {
  const { channel_id, in_thread, withheld } = message
  if (withheld === 'earlier') return false
  const level = account.memberships[channel_id]?.notify ?? 'none'
  if (level === 'none' || account.badges[channel_id]?.muted) return false
  if (level === 'all' || mentionsUser(message, account.me.id)) return true
  if (level === 'mentions') return false
  const kind = account.channels[channel_id]?.kind
  return settings.notifications === 'all' || kind === 'dm' || kind === 'group' || !!in_thread
}

function placeOf(
  account: AccountView,
  { channel_id, author_id }: Message,
  wording: Wording,
): string {
  const { kind, name = '' } = account.channels[channel_id] ?? {}
  if (kind === 'dm') return nameOf(account, author_id, wording)
  return kind === 'group' ? name : `#${name}`
}

function bodyOf(
  { call, text, files, withheld, parcel }: Message,
  settings: Settings,
  { t }: Wording,
): string {
  if (call) return t('missed_call')
  if (withheld === 'forged') return t('unverified_message')
  if (!settings.notification_text) return t('new_message')
  if (withheld ?? parcel) return t('encrypted_message')
  const attached = files?.map(({ voice, name }) => (voice ? t('voice_message') : name)).join(', ')
  return shorten(toPlainText(parseMarkup(text)) || attached || t('new_message'))
}

/** Words the one notification that `messages` deserve, if any. */
export function wordNotice(
  account: AccountView,
  messages: Message[],
  settings: Settings,
  wording: Wording,
): Notice | null {
  const { t, formatList } = wording
  if (settings.notifications === 'none' || account.me.availability === 'dnd') return null
  const news = messages
    .filter((message) => deservesNotice(account, message, settings))
    .sort((a, b) => b.created_at - a.created_at)
  const [latest] = news
  if (!latest) return null

  if (news.length > 1) {
    const all = [...new Set(news.map((message) => placeOf(account, message, wording)))]
    const places = all.slice(0, CONVERSATIONS_NAMED)
    if (all.length > places.length) places.push(t('more', { count: all.length - places.length }))
    const title = t('new_messages', { count: news.length, server: account.server.name })
    return { latest, title, body: formatList(places) }
  }

  const channel = account.channels[latest.channel_id]
  const author = channel?.nicknames[latest.author_id] ?? nameOf(account, latest.author_id, wording)
  const title =
    channel?.kind === 'dm'
      ? author
      : t('author_in_place', { author, place: placeOf(account, latest, wording) })
  return { latest, title, body: bodyOf(latest, settings, wording) }
}
