import { app } from 'electron'
import { buildInfo } from '../build-info'
import { asset } from '../paths'
import { t } from './words'

export function fillAboutPanel(): void {
  const version = app.getVersion()
  app.setAboutPanelOptions({
    applicationName: 'Parlor',
    applicationVersion: buildInfo.testBuild ? t('test_build', { version }) : version,
    copyright: t('licence'),
    iconPath: asset('icons', '128x128.png'),
  })
}
