const LOOPBACK = /^\w+:\/\/(localhost|\[::1\]|127(\.\d+){3})([:/?]|$)/i

/** What stands between a browser and the server that an app's link leads to. */
export function browserObstacle(link: string): 'loopback' | 'certificate' | null {
  if (LOOPBACK.test(link)) return 'loopback'
  return /[?&]pin=/.test(link) ? 'certificate' : null
}
