import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { fold, foldLoosely } from '../../protocol/text/fold'
import { EVERYONE } from '../../protocol/text/names'
import { inTone, searchEmoji, type Emoji } from '../emoji/catalogue'
import { skinTone } from '../emoji/habits'
import { catalogue } from '../emoji/loading'
import { isLinkable } from '../markup/names'
import { nameOf } from '../people/directory'
import { botOffers } from '../slash/bot-commands'
import { describeCommand } from '../slash/commands'
import { LEADS_TO } from '../slash/line'
import { offeredCommands } from '../slash/offered'
import { mayAdd } from './barrier'
import type { Trigger } from './triggers'
import { t } from './words'

export interface Suggestion {
  label: string
  detail: string
  /** Takes the place of the trigger. */
  insert: string
  /** It is typed in full already, so Enter has nothing to complete. */
  exact: boolean
  userId?: string
  channel?: Channel
  emoji?: Emoji
}

const MOST = 8

const alphabet = new Intl.Collator()

/** 0 for the whole name, 1 for its beginning, 2 for a later word's, and 3 for no match. */
function closeness(names: string[], wanted: string): number {
  const folded = names.map(foldLoosely)
  if (folded.includes(wanted)) return 0
  if (folded.some((name) => name.startsWith(wanted))) return 1
  const later = (name: string): boolean => [...' -_.'].some((gap) => name.includes(gap + wanted))
  return folded.some(later) ? 2 : 3
}

interface Candidate {
  /** The first is the one that is inserted. */
  names: string[]
  near: boolean
}

function best<One extends Candidate>(all: One[], query: string): (One & { exact: boolean })[] {
  const wanted = foldLoosely(query)
  return all
    .map((one) => ({ ...one, rank: wanted ? closeness(one.names, wanted) : 1 }))
    .filter(({ rank }) => rank < 3)
    .map((one) => ({ ...one, exact: one.rank === 0 && fold(one.names[0]!) === fold(query) }))
    .sort(
      (a, b) =>
        Number(b.exact) - Number(a.exact) ||
        Number(b.near) - Number(a.near) ||
        a.rank - b.rank ||
        alphabet.compare(a.names[0]!, b.names[0]!),
    )
    .slice(0, MOST)
}

function people(query: string, account: AccountView, channel: Channel): Suggestion[] {
  const members = new Set(channel.member_ids)
  const present = Object.values(account.users).filter(({ deleted }) => !deleted)
  const users = present.map(({ id, username, display_name }) => ({
    id,
    near: members.has(id),
    names: [username, display_name, channel.nicknames[id]].filter((name) => name != null),
  }))
  const found = best(users, query).map(({ id, near, names, exact }): Suggestion => {
    const name = `@${names[0]}`
    const detail = near ? name : t('outsider', { name })
    return { label: nameOf(account, id, channel), detail, insert: `${name} `, exact, userId: id }
  })
  const mayCallAll = channel.kind !== 'dm' && mayAdd(account, 'mention_everyone', channel)
  if (!mayCallAll || !EVERYONE.startsWith(fold(query))) return found
  const label = `@${EVERYONE}`
  const all = { label, detail: t('everyone'), insert: `${label} `, exact: fold(query) === EVERYONE }
  return all.exact ? [all, ...found] : [...found, all]
}

function channels(query: string, account: AccountView): Suggestion[] {
  const named = Object.values(account.channels)
    .filter(isLinkable)
    .map((channel) => ({ channel, names: [channel.name], near: channel.id in account.memberships }))
  return best(named, query).map(({ channel, near, exact }) => ({
    label: channel.name,
    detail: near ? channel.description : t('not_joined'),
    insert: `#${channel.name} `,
    exact,
    channel,
  }))
}

function emoji(query: string): Suggestion[] {
  const found = catalogue.value ? searchEmoji(catalogue.value, query) : []
  return found.slice(0, MOST).map((one) => {
    const code = one.shortcodes.find((code) => code.startsWith(fold(query))) ?? one.shortcodes[0]
    const insert = `${inTone(one, skinTone.value)} `
    return { label: code ? `:${code}:` : one.label, detail: '', insert, exact: false, emoji: one }
  })
}

function commands(query: string, account: AccountView, channel: Channel): Suggestion[] {
  const offered = offeredCommands(account, channel)
  const ofBots = botOffers(account, channel)
    .filter(({ name }) => name.startsWith(fold(query)))
    .map(({ label, detail, typed }) => ({
      label,
      detail,
      insert: `${typed} `,
      exact: typed === `/${fold(query)}`,
    }))
  const builtIn = offered
    .filter((name) => name.startsWith(fold(query)))
    .map((name) => ({
      ...describeCommand(name),
      insert: `/${name} ${LEADS_TO[name] ?? ''}`,
      exact: name === fold(query),
    }))
  // What is typed in full comes first, or Enter would complete it to a longer name.
  return [...builtIn, ...ofBots].sort((a, b) => Number(b.exact) - Number(a.exact))
}

export function suggest(trigger: Trigger, account: AccountView, channel: Channel): Suggestion[] {
  switch (trigger.kind) {
    case 'people':
      return people(trigger.query, account, channel)
    case 'channels':
      return channels(trigger.query, account)
    case 'emoji':
      return emoji(trigger.query)
    case 'commands':
      return commands(trigger.query, account, channel)
  }
}
