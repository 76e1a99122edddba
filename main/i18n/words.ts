import { createCoreContext, translate } from '@intlify/core'
import { ENGLISH, pluralRulesOf, registerWords } from '../../protocol/text/words'
import type { Engine, Language, Values } from '../../protocol/text/words'

function engineFor(language: Language): Engine {
  const context = createCoreContext({
    messages: { [ENGLISH.tag]: ENGLISH.messages, [language.tag]: language.messages },
    pluralRules: pluralRulesOf(language),
  })
  return (path, values, options) => String(translate(context, path, values, options))
}

let spoken = ENGLISH
let engine = engineFor(spoken)

export function speak(language: Language): void {
  spoken = language
  engine = engineFor(language)
}

/**
 * Registers one folder's English messages, and gives the function that translates them. The
 * language is unknown until the app is ready, so never call that function as a module loads.
 */
export function defineWords<Key extends string>(
  folder: string,
  english: Record<Key, string>,
): (key: Key, values?: Values) => string {
  const current: Engine = (path, values, options) => engine(path, values, options)
  return registerWords(`main_${folder}`, english, current, () => spoken)
}

export function formatList(items: string[]): string {
  return new Intl.ListFormat(spoken.tag).format(items)
}
