import { useIntervalFn, watchDebounced } from '@vueuse/core'
import { shallowReactive, watch } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Reply } from '../../protocol/contract'
import type { Failure } from '../../protocol/errors'
import { failureOf, request } from '../bridge/commands'

export const REFRESH_MS = 2000
export const TYPING_MS = 250

export interface Overview {
  lists: Reply<'traffic.overview'> | null
  /** The filter that `lists` answers. */
  text: string
  failure: Failure | null
  ask: () => Promise<void>
}

/** Topics, sites and failures, kept fresh for as long as the component lives. */
export function useOverview(account: () => AccountView, filter: () => string): Overview {
  const overview = shallowReactive<Overview>({ lists: null, text: '', failure: null, ask })
  const online = (): boolean => account().status.state === 'online'
  let asked = 0
  let answered = 0

  async function ask(): Promise<void> {
    if (!online()) return
    const turn = ++asked
    const text = filter()
    const outcome = await request(account().id, 'traffic.overview', { text }).then(
      (lists) => ({ lists, text, failure: null }),
      (error: unknown) => ({ failure: failureOf(error) }),
    )
    if (turn < answered) return
    answered = turn
    Object.assign(overview, outcome)
  }

  useIntervalFn(() => {
    const outdated = overview.failure?.code === 'unknown_method'
    if (asked === answered && !document.hidden && !outdated) void ask()
  }, REFRESH_MS)
  watchDebounced(filter, () => void ask(), { debounce: TYPING_MS })
  watch(online, () => void ask(), { immediate: true })

  return overview
}
