export type FileKind = 'image' | 'audio' | 'video' | 'other'

/** Types that can hold no script. SVG is not among them. */
const PASSIVE =
  /^(image\/(png|jpeg|gif|webp|avif|bmp)|audio\/(mpeg|mp4|x-m4a|aac|ogg|opus|webm|wav|x-wav|flac)|video\/(mp4|webm|ogg|quicktime))$/

/** The media type under which a file may be served. */
export function safeType(claimed: string): string {
  const type = claimed.split(';', 1)[0]!.trim().toLowerCase()
  return PASSIVE.test(type) ? type : 'application/octet-stream'
}

export function kindOfFile(claimed: string): FileKind {
  const [kind] = safeType(claimed).split('/')
  return kind === 'image' || kind === 'audio' || kind === 'video' ? kind : 'other'
}
