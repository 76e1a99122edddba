import { createI18n } from 'vue-i18n'
import { chooseLanguage, ENGLISH, pluralRulesOf, registerWords } from '../../protocol/text/words'
import type { Catalogue, Engine, Language, Values } from '../../protocol/text/words'

export type { Values }

/** Chosen as this module loads, so that words which other modules take as they load are right. */
export const language: Language = chooseLanguage(
  import.meta.glob<Catalogue>('../../assets/locales/*.json', { eager: true, import: 'default' }),
  typeof navigator === 'undefined' ? ENGLISH.tag : navigator.language,
)

export const i18n = createI18n({
  legacy: false,
  locale: language.tag,
  fallbackLocale: ENGLISH.tag,
  messages: { [language.tag]: structuredClone(language.messages) },
  pluralRules: pluralRulesOf(language),
})

const engine: Engine = (path, values, options) => i18n.global.t(path, values, options)

/** Registers one feature's English messages, and gives the function that translates them. */
export function defineWords<Key extends string>(
  feature: string,
  english: Record<Key, string>,
): (key: Key, values?: Values) => string {
  i18n.global.mergeLocaleMessage(ENGLISH.tag, { [feature]: english })
  return registerWords(feature, english, engine, () => language)
}
