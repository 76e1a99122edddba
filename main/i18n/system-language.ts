import { app } from 'electron'
import { chooseLanguage, type Catalogue } from '../../protocol/text/words'
import { speak } from './words'

/** Once the app is ready. The page reads the same locale as `navigator.language`. */
export function speakSystemLanguage(): void {
  const files = import.meta.glob<Catalogue>('../../assets/locales/*.json', {
    eager: true,
    import: 'default',
  })
  speak(chooseLanguage(files, app.getLocale()))
}
