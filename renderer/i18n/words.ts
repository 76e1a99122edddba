import { createI18n } from 'vue-i18n'

export const i18n = createI18n({ legacy: false, locale: 'en', fallbackLocale: 'en' })

export type Values = Record<string, string | number>

/**
 * Registers one feature's English messages, and gives the function that translates them. Numbers
 * are written through `Intl`, and the one named `count` chooses among plural forms.
 */
export function defineWords<Key extends string>(
  feature: string,
  english: Record<Key, string>,
): (key: Key, values?: Values) => string {
  const { global } = i18n
  global.mergeLocaleMessage('en', { [feature]: english })
  return (key, values = {}) => {
    const written = Object.entries(values).map(([name, value]) => [name, value.toLocaleString()])
    const plural = typeof values.count === 'number' ? values.count : undefined
    return global.t(`${feature}.${key}`, Object.fromEntries(written) as Values, { plural })
  }
}
