import { desktopCapturer, systemPreferences } from 'electron'
import type { DesktopCapturerSource, Session } from 'electron'
import type { ScreenSource } from '../../client/bridge-sound'
import { ParlorError } from '../../protocol/errors'
import { t } from './words'

const MOST_SOURCES = 60
const PICK_LASTS_MS = 10_000
const THUMBNAIL = { width: 400, height: 225 }

type Source = Pick<DesktopCapturerSource, 'id' | 'name'>

let offered: Source[] = []
let pick: { source: Source; until: number } | null = null

export function isScreenPicked(): boolean {
  return pick !== null && Date.now() < pick.until
}

export async function listScreens(): Promise<ScreenSource[]> {
  const types: ScreenSource['kind'][] = ['screen', 'window']
  // Asked first, since that is what makes macOS offer the permission.
  const found = await desktopCapturer
    .getSources({ types, thumbnailSize: THUMBNAIL })
    .catch(() => [])
  if (
    process.platform === 'darwin' &&
    systemPreferences.getMediaAccessStatus('screen') !== 'granted'
  ) {
    throw new ParlorError('forbidden', t('screen_denied'))
  }
  const sources = found.slice(0, MOST_SOURCES)
  offered = sources.map(({ id, name }) => ({ id, name }))
  return sources.map(({ id, name, thumbnail }) => ({
    id,
    name,
    kind: id.startsWith('screen:') ? 'screen' : 'window',
    thumbnail: thumbnail.toJPEG(70),
  }))
}

export function pickScreen(id: string): void {
  const source = offered.find((one) => one.id === id)
  if (!source) throw new ParlorError('not_found', t('not_offered'))
  pick = { source, until: Date.now() + PICK_LASTS_MS }
}

/** A pick is good for one capture. */
export function sharePickedScreens(session: Session): void {
  session.setDisplayMediaRequestHandler((_request, answer) => {
    const video = pick?.source
    pick = null
    try {
      answer(video ? { video } : {})
    } catch {
      // Electron refuses the page, and then throws because no video was given.
    }
  })
}
