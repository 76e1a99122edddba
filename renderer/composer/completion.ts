import { computed, ref, shallowRef, watch, type Ref } from 'vue'
import { loadCatalogue } from '../emoji/loading'
import { chooseEmoji } from '../emoji/recents'
import { attempt } from '../ui/toasts'
import { replaceRange } from './editing'
import { isBare } from './keys'
import type { Suggestion } from './suggestions'
import { findShortcode, findTrigger, type Trigger } from './triggers'

export interface Completion {
  trigger: Ref<Trigger | null>
  suggestions: Readonly<Ref<Suggestion[]>>
  active: Ref<number>
  /** Looks again at what stands before the caret. */
  follow: () => void
  accept: (suggestion: Suggestion) => void
  /** True if the key was for the list. */
  takeKey: (event: KeyboardEvent) => boolean
}

export function useCompletion(
  box: Readonly<Ref<HTMLTextAreaElement | null>>,
  suggest: (trigger: Trigger) => Suggestion[],
): Completion {
  const trigger = shallowRef<Trigger | null>(null)
  const active = ref(0)
  const suggestions = computed(() => (trigger.value ? suggest(trigger.value) : []))
  let dismissedAt: number | null = null

  watch(suggestions, ({ length }) => active.value < length || (active.value = 0))

  function follow(): void {
    const field = box.value
    const typing = field === document.activeElement && field?.selectionStart === field?.selectionEnd
    const found = field && typing ? findTrigger(field.value.slice(0, field.selectionStart)) : null
    if (found?.start !== dismissedAt) dismissedAt = null
    const next = dismissedAt === null ? found : null
    if (JSON.stringify(next) === JSON.stringify(trigger.value)) return
    trigger.value = next
    active.value = 0
    if (next?.kind === 'emoji') attempt(loadCatalogue())
  }

  function accept({ insert, emoji }: Suggestion): void {
    if (!box.value || !trigger.value) return
    const { selectionEnd, value } = box.value
    const spaced = insert.endsWith(' ') && value[selectionEnd] === ' '
    if (emoji) chooseEmoji(emoji)
    replaceRange(box.value, trigger.value.start, selectionEnd + Number(spaced), insert)
  }

  function takeKey(event: KeyboardEvent): boolean {
    const { length } = suggestions.value
    const chosen = suggestions.value[active.value]
    if (!chosen || !isBare(event)) return false
    if (event.key === 'ArrowDown') active.value = (active.value + 1) % length
    else if (event.key === 'ArrowUp') active.value = (active.value + length - 1) % length
    else if (event.key === 'Tab' || (event.key === 'Enter' && !chosen.exact)) accept(chosen)
    else if (event.key === 'Escape') {
      dismissedAt = trigger.value?.start ?? null
      trigger.value = null
    } else return false
    return true
  }

  return { trigger, suggestions, active, follow, accept, takeKey }
}

/** The data may take a moment the first time, so the writer may have typed on meanwhile. */
export async function convertShortcode(
  box: HTMLTextAreaElement,
  composing: () => boolean,
): Promise<void> {
  const before = box.value.slice(0, box.selectionStart)
  const found = findShortcode(before)
  const emoji = found && (await loadCatalogue()).byShortcode.get(found.query.toLowerCase())
  if (!emoji || composing() || document.activeElement !== box) return
  if (!box.value.startsWith(before) || box.selectionStart < before.length) return
  const beyond = box.selectionStart - before.length
  replaceRange(box, found.start, before.length, chooseEmoji(emoji))
  box.selectionStart = box.selectionEnd += beyond
}
