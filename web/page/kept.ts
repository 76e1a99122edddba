import { scoped } from '../site'

type Store = 'localStorage' | 'sessionStorage'

/** Undefined too where the browser forbids storage, or the text is damaged. */
export function recall(store: Store, name: string): unknown {
  try {
    return JSON.parse(window[store].getItem(scoped(name)) ?? '')
  } catch {
    return undefined
  }
}

/** False where the browser forbids storage, or has no room. Null forgets. */
export function keep(store: Store, name: string, value: unknown): boolean {
  try {
    if (value === null) window[store].removeItem(scoped(name))
    else window[store].setItem(scoped(name), JSON.stringify(value))
    return true
  } catch {
    return false
  }
}
