import type { AccountState } from '../../client/state'
import type { AuditEntry } from '../../protocol/oversight'
import { PERMISSIONS } from '../../protocol/text/permissions'
import { formatSpan } from '../moderation/wording'
import { permissionWords } from '../roles/words'
import { formatBytes, formatList, formatMoment } from '../ui/wording'
import { fullName } from './names'
import { DEEDS, deedWords, NOTES, noteWords } from './words'

type Detail = AuditEntry['details'][string]

function isKeyOf<Words extends object>(words: Words, key: string): key is string & keyof Words {
  return Object.hasOwn(words, key)
}

/** Keeps a right-to-left name from reordering the sentence around it. */
function isolated(text: string): string {
  return /^[\u0020-\u052F]*$/.test(text) ? text : `\u2068${text}\u2069`
}

function deedOf({ action, details }: AuditEntry): keyof typeof DEEDS {
  if (action === 'sanction.expire')
    return details.kind === 'banned' ? 'ban_expired' : 'silence_expired'
  if (action === 'report.close')
    return details.outcome === 'resolved' ? 'report_resolved' : 'report_dismissed'
  if (action === 'voice.silence' && !details.on)
    return 'on' in details ? 'voice_unsilence' : 'voice_change'
  const key = action.replace('.', '_')
  return isKeyOf(DEEDS, key) ? key : 'unknown'
}

function formatPermissions(list: string): string {
  const names = list.split(', ').map((name) => {
    const known = PERMISSIONS.find((permission) => permission === name)
    return known ? permissionWords(known) : name
  })
  return formatList(names)
}

function formatDetail(action: string, key: string, value: Detail): string {
  if (key === 'until' || key === 'expires_at') return formatMoment(Number(value))
  if (key === 'bytes') return formatBytes(Number(value))
  if (key.endsWith('_ms')) return formatSpan(Number(value))
  // What is added to a person is a role, which may be named anything.
  const permissions =
    ['added', 'removed', 'allow', 'deny'].includes(key) && action !== 'user.set_roles'
  return permissions ? formatPermissions(String(value)) : isolated(String(value))
}

function notesOf({ action, details }: AuditEntry, deed: keyof typeof DEEDS): string[] {
  return Object.entries(details).flatMap(([key, value]) => {
    if (value === '' || DEEDS[deed].includes(`{${key}}`)) return []
    const exact = `${key}_${value}`
    // A role that someone has named “guest” is no invite for guests.
    const named = key === 'role' && !action.startsWith('invite.')
    if (!named && isKeyOf(NOTES, exact)) return noteWords(exact)
    if (value === null || !isKeyOf(NOTES, key)) return []
    return noteWords(key, { value: formatDetail(action, key, value) })
  })
}

export function describeEntry(
  account: AccountState,
  entry: AuditEntry,
): { sentence: string; notes: string[] } {
  const { action, actor_id, user_id, details } = entry
  const named = Object.fromEntries(
    Object.entries(details).map(([key, value]) => [key, isolated(String(value))]),
  )
  const deed = deedOf(entry)
  const sentence = deedWords(deed, {
    ...named,
    action,
    actor: actor_id ? isolated(fullName(account, actor_id)) : deedWords('the_server'),
    person: user_id ? isolated(fullName(account, user_id)) : deedWords('someone'),
    channel: details.channel
      ? deedWords('channel_name', { name: isolated(String(details.channel)) })
      : deedWords('hidden_channel'),
  })
  return { sentence, notes: notesOf(entry, deed) }
}
