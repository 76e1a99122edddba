function meta(name: string): string {
  return document.querySelector<HTMLMetaElement>(`meta[name="parlor-${name}"]`)?.content ?? ''
}

const folder = new URL('.', location.href)

/** The server that served this page, which is the only one that it can reach. */
export const site = {
  url: folder.href.replace(/\/$/, ''),
  build: meta('build'),
  /** Only for the link to the app. A browser judges certificates by itself. */
  pin: meta('pin') || null,
}

/** Names a lock, a channel or a store. Two servers may share an origin, under different paths. */
export function scoped(name: string): string {
  return `parlor${folder.pathname}${name}`
}
