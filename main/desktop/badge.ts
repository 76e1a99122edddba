import { app, nativeImage, type BrowserWindow } from 'electron'
import { asset } from '../paths'
import type { Summary } from './summary'

/** A count on the dock or launcher; on Windows, a dot on the taskbar button. */
export function showBadge(window: BrowserWindow, { unread, headline }: Summary): void {
  if (process.platform !== 'win32') app.setBadgeCount(unread)
  else if (unread === 0) window.setOverlayIcon(null, '')
  else window.setOverlayIcon(nativeImage.createFromPath(asset('badge.png')), headline)
}
