import { onScopeDispose, shallowReactive, watch } from 'vue'
import type { Failure } from '../../protocol/errors'
import { failureOf } from '../bridge/commands'

const PAUSE_MS = 250

export interface Answers<Page> {
  /** Those of the question before, until the first page of a new one has come. */
  pages: Page[]
  awaited: 'first' | 'next' | null
  failure: Failure | null
  /** Asks now, from the first page. */
  ask: () => Promise<void>
  more: () => Promise<void>
}

/**
 * Paged answers to a question that is being typed. It is asked once the typing pauses, and an
 * answer to an earlier question is dropped however late it comes. A null question asks nothing.
 */
export function useAnswers<Page extends { next: string | null }>(
  question: () => string | null,
  fetchPage: (after?: string) => Promise<Page>,
): Answers<Page> {
  const answers = shallowReactive<Answers<Page>>({
    pages: [],
    awaited: null,
    failure: null,
    ask,
    more,
  })
  let turn = 0
  let pause: ReturnType<typeof setTimeout> | undefined

  function abandon(awaited: Answers<Page>['awaited']): void {
    clearTimeout(pause)
    turn++
    answers.awaited = awaited
    answers.failure = null
  }

  async function load(kept: Page[]): Promise<void> {
    abandon(kept.length ? 'next' : 'first')
    const mine = turn
    const outcome = await fetchPage(kept.at(-1)?.next ?? undefined).then(
      (page) => ({ pages: [...kept, page] }),
      (error: unknown) => ({ pages: kept, failure: failureOf(error) }),
    )
    if (mine === turn) Object.assign(answers, outcome, { awaited: null })
  }

  async function ask(): Promise<void> {
    if (question() !== null) return load([])
    abandon(null)
    answers.pages = []
  }

  async function more(): Promise<void> {
    if (!answers.awaited && answers.pages.at(-1)?.next) await load(answers.pages)
  }

  watch(question, (asked) => {
    if (asked === null) return void ask()
    abandon('first')
    pause = setTimeout(() => void ask(), PAUSE_MS)
  })
  onScopeDispose(() => abandon(null))
  void ask()

  return answers
}
