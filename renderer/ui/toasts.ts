import { shallowRef } from 'vue'
import { failureOf } from '../bridge/commands'

export interface Toast {
  id: number
  text: string
  tone: 'info' | 'danger'
}

const SHOWN = 3
const LIFETIME_MS = { info: 5000, danger: 10_000 }

export const toasts = shallowRef<Toast[]>([])
let lastId = 0

export function dismiss(id: number): void {
  toasts.value = toasts.value.filter((one) => one.id !== id)
}

export function toast(text: string, tone: Toast['tone'] = 'info'): void {
  const id = ++lastId
  // News replaces news, but a failure stays until it has had time to be read.
  const others = toasts.value.filter((one) => one.tone === 'danger' && one.text !== text)
  toasts.value = [...others, { id, text, tone }].slice(-SHOWN)
  setTimeout(() => dismiss(id), LIFETIME_MS[tone])
}

/** For work that has no form in which to show its failure. */
export function attempt(work: Promise<unknown>): void {
  work.catch((error: unknown) => toast(failureOf(error).message, 'danger'))
}
