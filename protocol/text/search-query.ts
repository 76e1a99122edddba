import { limits } from '../limits'
import type { Message } from '../messages'
import { kindOfFile } from './file-kinds'
import { foldLoosely } from './fold'
import { parsePeriod, type Period } from './search-dates'
import { wordsOf } from './search-words'

const TRAITS = ['link', 'file', 'image', 'audio', 'video', 'poll'] as const

export type Trait = (typeof TRAITS)[number]

export interface Term {
  /** As it was typed, after `foldLoosely`. */
  text: string
  /** They must stand together. Unless `quoted`, the last may be the start of a word. */
  words: string[]
  quoted: boolean
}

export interface SearchQuery extends Period {
  terms: Term[]
  /** Any one of them will do. Null without such a filter. */
  authorIds: string[] | null
  channelIds: string[] | null
  traits: Trait[]
}

/** Names come after `foldLoosely`, and one that is unknown gives undefined. */
export interface SearchContext {
  people(name: string): string[] | undefined
  channels(name: string): string[] | undefined
  /** The direct conversations with a person, of which there may be none. */
  chatsWith(name: string): string[] | undefined
  timeZone: string
  now: number
}

const QUOTED = /^([@#]?)["“”„«»「]([^"“”„«»」]*)["“”„«»」]?/
const FILTER = /^(from|in|has|before|after|on): ?/

export function traitsOf({
  text,
  files = [],
  poll_id,
}: Pick<Message, 'text' | 'files' | 'poll_id'>): Trait[] {
  const traits = new Set<string>(files.flatMap(({ type }) => ['file', kindOfFile(type)]))
  if (/https?:\/\/\S|parlor:\/\/message\//i.test(text)) traits.add('link')
  if (poll_id) traits.add('poll')
  return TRAITS.filter((trait) => traits.has(trait))
}

/** A name may hold spaces, so its filter could end at any of them. Longest first. */
function valuesAt(text: string, spaced: boolean): { value: string; length: number }[] {
  const quoted = QUOTED.exec(text)
  if (quoted) return [{ value: quoted[1]! + quoted[2]!.trim(), length: quoted[0].length }]
  return [...text.matchAll(/\S+/g)]
    .slice(0, spaced ? limits.name_characters / 2 : 1)
    .map((word) => word.index + word[0].length)
    .map((length) => ({ value: text.slice(0, length), length }))
    .reverse()
}

function placesNamed(value: string, context: SearchContext): string[] | undefined {
  if (value.startsWith('@')) return context.chatsWith(value.slice(1)) ?? context.channels(value)
  if (value.startsWith('#')) return context.channels(value.slice(1)) ?? context.channels(value)
  return context.channels(value) ?? context.chatsWith(value)
}

/** False if the value means nothing to that filter. */
function applyFilter(
  query: SearchQuery,
  name: string,
  value: string,
  context: SearchContext,
): boolean {
  if (name === 'from' || name === 'in') {
    const key = name === 'from' ? 'authorIds' : 'channelIds'
    const ids =
      name === 'from' ? context.people(value.replace(/^@/, '')) : placesNamed(value, context)
    if (ids) query[key] = [...new Set([...(query[key] ?? []), ...ids])]
    return ids !== undefined
  }
  if (name === 'has') {
    const trait = TRAITS.find((known) => known === value)
    if (trait && !query.traits.includes(trait)) query.traits.push(trait)
    return trait !== undefined
  }
  const period = parsePeriod(value, context.timeZone, context.now)
  if (!period) return false
  const { from, until } = period
  if (name !== 'before') query.from = Math.max(query.from, name === 'on' ? from : until)
  if (name !== 'after') query.until = Math.min(query.until, name === 'on' ? until : from)
  return true
}

/** Each of these two returns how much of the text it has used. */
function readFilter(query: SearchQuery, text: string, context: SearchContext): number {
  const [head, name] = FILTER.exec(text) ?? []
  if (!head || !name) return 0
  const found = valuesAt(text.slice(head.length), name === 'from' || name === 'in').find(
    ({ value }) => applyFilter(query, name, value, context),
  )
  return found ? head.length + found.length : 0
}

function readTerm({ terms }: SearchQuery, rest: string): number {
  const match = QUOTED.exec(rest)
  const text = match ? match[2]!.trim() : /^.[^ "“”„«»「]*/su.exec(rest)![0]
  const quoted = match !== null
  const room = limits.search_words - terms.reduce((sum, { words }) => sum + words.length, 0)
  const words = wordsOf(text).slice(0, room)
  const repeated = terms.some((term) => term.text === text && term.quoted === quoted)
  if (words.length > 0 && !repeated) terms.push({ text, words, quoted })
  return (match?.[0] ?? text).length
}

/** Never fails: whatever is no valid filter is text. Words past `search_words` are left out. */
export function parseSearch(typed: string, context: SearchContext): SearchQuery {
  const query: SearchQuery = {
    terms: [],
    authorIds: null,
    channelIds: null,
    traits: [],
    from: -Infinity,
    until: Infinity,
  }
  let rest = foldLoosely(typed).trim()
  while (rest) rest = rest.slice(readFilter(query, rest, context) || readTerm(query, rest)).trim()
  return query
}
