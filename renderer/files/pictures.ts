export interface Size {
  width: number
  height: number
}

/** Decoding takes four bytes for each, however small the file is. */
const MOST_PIXELS = 64_000_000
const PATIENCE_MS = 10_000

export function fit({ width, height }: Size, within: Size): Size {
  const scale = Math.min(1, within.width / width, within.height / height)
  const scaled = (side: number): number => Math.max(1, Math.round(side * scale))
  return { width: scaled(width), height: scaled(height) }
}

/** Lets `read` use an element that has loaded `content` as far as the event `ready`. */
export async function whileLoaded<Value>(
  element: HTMLImageElement | HTMLMediaElement,
  content: Blob,
  ready: string,
  read: () => Value | Promise<Value>,
): Promise<Value> {
  const url = URL.createObjectURL(content)
  let timer: ReturnType<typeof setTimeout> | undefined
  try {
    return await new Promise<Value>((resolve, reject) => {
      const fail = (): void => reject(new Error('The file could not be decoded'))
      timer = setTimeout(fail, PATIENCE_MS)
      element.addEventListener('error', fail)
      element.addEventListener(ready, () => resolve(Promise.resolve().then(read)), { once: true })
      element.src = url
    })
  } finally {
    clearTimeout(timer)
    element.removeAttribute('src')
    if (element instanceof HTMLMediaElement) element.load()
    URL.revokeObjectURL(url)
  }
}

/** Upright, as its orientation asks. The caller closes it. */
export async function decodePicture(content: Blob): Promise<ImageBitmap> {
  // Without its type, a file is judged by its first bytes, and so is never taken for SVG.
  const untyped = content.slice()
  const header = new Image()
  const pixels = await whileLoaded(
    header,
    untyped,
    'load',
    () => header.naturalWidth * header.naturalHeight,
  )
  if (pixels > MOST_PIXELS) throw new Error('The picture has too many pixels')
  return createImageBitmap(untyped)
}

/** The result holds pixels and nothing else. */
export function encodePicture(
  source: CanvasImageSource,
  from: Size & { x?: number; y?: number },
  to: Size,
  options: ImageEncodeOptions = { type: 'image/webp', quality: 0.82 },
): Promise<Blob> {
  const canvas = new OffscreenCanvas(to.width, to.height)
  const context = canvas.getContext('2d')!
  context.imageSmoothingQuality = 'high'
  const { x = 0, y = 0, width, height } = from
  context.drawImage(source, x, y, width, height, 0, 0, to.width, to.height)
  return canvas.convertToBlob(options)
}
