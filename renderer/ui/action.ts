import { shallowReactive, type InjectionKey } from 'vue'
import type { Failure } from '../../protocol/errors'
import { failureOf } from '../bridge/commands'

export interface Action<Args extends unknown[] = []> {
  busy: boolean
  failure: Failure | null
  /** Never rejects, and does nothing while an earlier run is under way. */
  run: (...args: Args) => Promise<void>
}

/** How a form and its fields agree on who shows a failure. */
export const formKey: InjectionKey<{ failure: () => Failure | null; fields: Set<string> }> =
  Symbol('form')

export function useAction<Args extends unknown[] = []>(
  work: (...args: Args) => Promise<unknown>,
): Action<Args> {
  const action: Action<Args> = shallowReactive({ busy: false, failure: null, run })

  async function run(...args: Args): Promise<void> {
    if (action.busy) return
    action.busy = true
    action.failure = null
    try {
      await work(...args)
    } catch (error) {
      action.failure = failureOf(error)
    } finally {
      action.busy = false
    }
  }

  return action
}
