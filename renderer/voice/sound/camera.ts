import { useApp } from '../../bridge/app'
import { openDevice } from './devices'
import { deviceTrouble } from './trouble'

/** Modest, since in a group each picture is encoded and sent up to five times. */
const PICTURE = { width: 640, height: 360, frameRate: 24 }

/** Rejects with a sentence for the user. */
export async function openCamera(): Promise<MediaStream> {
  try {
    return await openDevice('video', useApp().view?.settings.camera_id, PICTURE)
  } catch (error) {
    throw new Error(deviceTrouble('camera', error, useApp().view?.system.web), { cause: error })
  }
}
