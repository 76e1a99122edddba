let playing: WeakRef<HTMLMediaElement> | null = null

/** Starting one player pauses the one before. */
export function playAlone({ target }: Event): void {
  const other = playing?.deref()
  if (other !== target) other?.pause()
  playing = new WeakRef(target as HTMLMediaElement)
}

/** A removed element would otherwise hold its download open until it is collected. */
export function unload(media: HTMLMediaElement | null): void {
  media?.removeAttribute('src')
  media?.load()
}
