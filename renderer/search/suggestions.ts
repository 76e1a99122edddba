import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { listConversations, partnerOf } from '../channels/conversations'
import { everyone } from '../people/directory'
import { matches } from '../ui/wording'
import { dayBefore, FILTERS, finishFilter, openFilter, startFilter, type Filter } from './filters'
import { t } from './words'

const SHOWN = 6
const CONTENTS = ['link', 'file', 'image', 'audio', 'video', 'poll']
const DAYS = { today: 0, yesterday: 1, lastWeek: 7, lastMonth: 30 }

export interface Suggestion {
  text: string
  hint: string
  /** What the query becomes. */
  query: string
}

function valuesOf(
  account: AccountView,
  here: Channel,
  filter: Filter,
): { text: string; hint: string }[] {
  switch (filter) {
    case 'from':
      return everyone(account).map((user) => ({
        text: user.username,
        hint: user.display_name ?? '',
      }))
    case 'in': {
      const { channels, directs } = listConversations(account, here.id)
      const names = [here, ...channels, ...directs].map(
        (one) => one.name || `@${account.users[partnerOf(account, one)]?.username ?? ''}`,
      )
      return [...new Set(names)].map((text) => ({ text, hint: '' }))
    }
    case 'has':
      return CONTENTS.map((text) => ({ text, hint: '' }))
    default:
      return (Object.keys(DAYS) as (keyof typeof DAYS)[]).map((name) => ({
        text: dayBefore(Date.now(), DAYS[name]),
        hint: t(name),
      }))
  }
}

export function suggestFilters(query: string): Suggestion[] {
  return FILTERS.map((filter) => ({
    text: `${filter}:`,
    hint: t(`hint_${filter}`),
    query: startFilter(query, filter),
  }))
}

/** Ways to finish the filter that is being typed. */
export function suggestValues(account: AccountView, here: Channel, query: string): Suggestion[] {
  const open = openFilter(query)
  if (!open) return []
  return valuesOf(account, here, open.filter)
    .filter(({ text, hint }) => matches(`${text} ${hint}`, open.typed))
    .slice(0, SHOWN)
    .map((value) => ({ ...value, query: finishFilter(query, value.text) }))
}
