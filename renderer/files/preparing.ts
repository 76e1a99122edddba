import type { FileDescription } from '../../protocol/files'
import { kindOfFile } from '../../protocol/text/file-kinds'
import { UnsafePhoto } from './location/surgery'
import { removeLocation } from './location/remove'
import { splitName } from './names'
import { decodePicture, encodePicture, fit, whileLoaded } from './pictures'

export interface Prepared {
  content: Blob
  description: FileDescription
  preview?: Blob
}

/** Twice the room that the timeline gives, for dense screens. */
const PREVIEW = { width: 840, height: 640 }
const OWN_PREVIEW_BYTES = 100_000

async function redrawn(content: Blob, description: FileDescription): Promise<Prepared> {
  const picture = await decodePicture(content).catch(() => Promise.reject(new UnsafePhoto()))
  try {
    const jpeg = description.type === 'image/jpeg'
    const type = jpeg ? 'image/jpeg' : 'image/png'
    const name =
      type === description.type ? description.name : `${splitName(description.name)[0]}.png`
    return {
      content: await encodePicture(picture, picture, picture, { type, quality: 0.95 }),
      description: { ...description, name, type },
    }
  } finally {
    picture.close()
  }
}

async function withoutLocation(content: Blob, description: FileDescription): Promise<Prepared> {
  try {
    return { content: await removeLocation(content), description }
  } catch (error) {
    if (error instanceof UnsafePhoto) return redrawn(content, description)
    throw error
  }
}

async function describePicture({ content, description }: Prepared): Promise<Prepared> {
  const picture = await decodePicture(content)
  try {
    const { width, height } = picture
    const small = fit(picture, PREVIEW)
    // A GIF always gets a still, for those who ask for less motion.
    const servesItself =
      small.width === width && content.size <= OWN_PREVIEW_BYTES && description.type !== 'image/gif'
    return {
      content,
      description: { ...description, width, height },
      preview: servesItself ? undefined : await encodePicture(picture, picture, small),
    }
  } finally {
    picture.close()
  }
}

function describeMedia({ content, description }: Prepared): Promise<Prepared> {
  const media = document.createElement('video')
  media.muted = true
  media.preload = 'auto'
  return whileLoaded(media, content, 'loadeddata', async () => {
    const { duration, videoWidth: width, videoHeight: height } = media
    const duration_ms = Number.isFinite(duration) ? Math.round(duration * 1000) : undefined
    if (!width || !height) {
      // Names like .webm and .ogg do not tell sound from film.
      const type = description.type.replace(/^video\/(?=webm|ogg|mp4)/, 'audio/')
      return { content, description: { ...description, type, duration_ms } }
    }
    // A frame is only sure to be drawable once it has been sought.
    await new Promise((resolve) => {
      media.addEventListener('seeked', resolve, { once: true })
      media.currentTime = 0.001
      setTimeout(resolve, 2000)
    })
    const size = { width, height }
    return {
      content,
      description: { ...description, ...size, duration_ms },
      preview: await encodePicture(media, size, fit(size, PREVIEW)),
    }
  })
}

async function prepareNow(content: Blob, description: FileDescription): Promise<Prepared> {
  const safe = await withoutLocation(content, description)
  const kind = kindOfFile(safe.description.type)
  if (kind === 'other' || description.voice) return safe
  try {
    return await (kind === 'image' ? describePicture(safe) : describeMedia(safe))
  } catch {
    // What cannot be shown here cannot be shown there either, and goes as a plain file.
    return { ...safe, description: { ...safe.description, type: 'application/octet-stream' } }
  }
}

let latest: Promise<unknown> = Promise.resolve()

/** One file at a time, so that ten photos need no more memory than one. */
export function prepare(
  content: Blob,
  description: FileDescription,
  signal: AbortSignal,
): Promise<Prepared> {
  const prepared = latest.then(() => {
    signal.throwIfAborted()
    return prepareNow(content, description)
  })
  latest = prepared.then(
    () => undefined,
    () => undefined,
  )
  return prepared
}
