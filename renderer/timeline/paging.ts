import { computed, shallowRef, type ComputedRef, type ShallowRef } from 'vue'
import type { HistoryPage } from '../../client/view'
import type { Message } from '../../protocol/messages'
import { failureOf } from '../bridge/commands'
import { bounded, joined, PAGE, withPushed, type Run } from './history'
import { t } from './words'

export type Direction = 'older' | 'newer'

export interface PagingSource {
  fetch: (beforeSeq: number, limit: number) => Promise<HistoryPage>
  belongs: (message: Message) => boolean
  /** The lowest `seq` that could belong. */
  oldest: number
  /** The channel's last `seq`, as far as the account knows. */
  newest: () => number
  /** Where the reader is, so that what is far from there can be let go. */
  reader: () => number
}

export interface Paging {
  run: ShallowRef<Run>
  loading: ShallowRef<boolean>
  /** Why a direction gave nothing more. It is not tried again until this is cleared. */
  stalled: ShallowRef<Partial<Record<Direction, string>>>
  hasOlder: ComputedRef<boolean>
  hasNewer: ComputedRef<boolean>
  /** Replaces the run with one around `seq`, or with the latest. False if a later call took over. */
  open: (seq?: number) => Promise<boolean>
  load: (direction: Direction) => Promise<void>
  receive: (pushed: Message[]) => void
}

type Page = Run & { complete: boolean }
type Outcome = { run: Run; stalled: Paging['stalled']['value'] }

/** The window of a channel's or a thread's history that is held for display. */
export function usePaging({ fetch, belongs, oldest, newest, reader }: PagingSource): Paging {
  const run = shallowRef<Run>({ messages: [], from: oldest, to: oldest - 1 })
  const loading = shallowRef(false)
  const stalled = shallowRef<Outcome['stalled']>({})
  let latestRequest = 0
  // A page can be older than what was pushed while it was on its way.
  let overtaking: Message[] = []

  async function upTo(to: number): Promise<Page> {
    const { messages, complete } = await fetch(to + 1, PAGE)
    const from = complete && messages.length < PAGE ? oldest : (messages[0]?.seq ?? to + 1)
    return { messages: messages.filter(belongs), from, to, complete }
  }

  // Pages can only be asked for backwards, and a thread's replies lie any distance apart.
  async function after(seq: number): Promise<Page> {
    let page = await upTo(Math.min(seq + PAGE, newest()))
    const bare = (): boolean => (page.messages.at(-1)?.seq ?? 0) <= seq
    while (page.complete && page.from <= seq && bare() && page.to < newest()) {
      page = await upTo(Math.min(seq + (page.to - seq) * 8, newest()))
    }
    while (page.complete && page.from > seq + 1) page = await upTo(page.from - 1)
    return page
  }

  const troubleOf = (page: Page | undefined): string | undefined =>
    page?.complete === false ? t('outOfReach') : undefined

  async function take(
    sides: Direction[],
    work: () => Promise<Outcome>,
    around: () => number,
  ): Promise<boolean> {
    const request = ++latestRequest
    loading.value = true
    const outcome = await work().catch((error: unknown): Outcome => {
      const trouble = failureOf(error).message
      return { run: run.value, stalled: Object.fromEntries(sides.map((side) => [side, trouble])) }
    })
    if (request !== latestRequest) return false
    run.value = bounded(withPushed(outcome.run, overtaking, belongs), around())
    stalled.value = { ...stalled.value, ...outcome.stalled }
    overtaking = []
    loading.value = false
    return true
  }

  function open(seq = Infinity): Promise<boolean> {
    const work = async (): Promise<Outcome> => {
      const older = await upTo(Math.min(seq, newest()))
      const newer = seq < newest() ? await after(older.to) : undefined
      return {
        run: joined(older, newer ?? older),
        stalled: { older: troubleOf(older), newer: troubleOf(newer) },
      }
    }
    return take(['older', 'newer'], work, () => seq)
  }

  async function load(direction: Direction): Promise<void> {
    if (loading.value || stalled.value[direction]) return
    const { from, to } = run.value
    const work = async (): Promise<Outcome> => {
      const page = await (direction === 'older' ? upTo(from - 1) : after(to))
      return { run: joined(run.value, page), stalled: { [direction]: troubleOf(page) } }
    }
    await take([direction], work, reader)
  }

  function receive(pushed: Message[]): void {
    if (loading.value) overtaking = overtaking.concat(pushed)
    run.value = bounded(withPushed(run.value, pushed, belongs), reader())
  }

  return {
    run,
    loading,
    stalled,
    hasOlder: computed(() => run.value.from > oldest),
    hasNewer: computed(() => run.value.to < newest()),
    open,
    load,
    receive,
  }
}
