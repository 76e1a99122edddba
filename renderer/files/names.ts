import type { FileDescription } from '../../protocol/files'
import { t } from './words'

/** Without the marks that would let `photo\u202Egpj.exe` read as a picture. */
export function shownName({ name, voice }: Pick<FileDescription, 'name' | 'voice'>): string {
  return voice ? t('voice_message') : name.replace(/[\p{Cc}\p{Bidi_Control}]/gu, '_')
}

/** The stem and the extension, which must stay in sight however long the stem is. */
export function splitName(name: string): [string, string] {
  const extension = /(?<=.)\.[^.\s]{1,10}$/u.exec(name)?.[0] ?? ''
  return [name.slice(0, name.length - extension.length), extension]
}

export function fitName(name: string, characters: number): string {
  const [stem, extension] = splitName(name || t('unnamed'))
  return [...stem].slice(0, characters - extension.length).join('') + extension
}
