import type { Dial } from '../../client/socket'
import { SOCKET_PATH } from '../../protocol/envelope'
import { ParlorError } from '../../protocol/errors'
import { CLOSE_RESUMING } from '../../protocol/web'
import { t } from '../words'

export interface DiallerOptions {
  /** Runs while a socket opens. Its greeting waits for this, which must not reject. */
  prepare(): Promise<void>
  opened(): void
}

/** The browser's WebSockets. It checks certificates by itself, so a pin has no part here. */
export class Dialler {
  private readonly sockets = new Set<WebSocket>()

  constructor(private readonly options: DiallerOptions) {}

  readonly dial: Dial = (address, listener) => {
    const socket = new WebSocket(address.url.replace(/^http/, 'ws') + SOCKET_PATH)
    const prepared = this.options.prepare()
    let opened = false
    this.sockets.add(socket)
    socket.onopen = () => {
      opened = true
      this.options.opened()
    }
    socket.onmessage = ({ data }) => {
      if (typeof data === 'string') void prepared.then(() => listener.frame(data))
    }
    socket.onclose = () => {
      this.sockets.delete(socket)
      const { host } = new URL(address.url)
      if (opened) void prepared.then(() => listener.closed())
      else listener.closed(new ParlorError('offline', t('unreachable', { host })))
    }
    return {
      send: (text) => void (socket.readyState === WebSocket.OPEN && socket.send(text)),
      close: () => socket.close(1000),
      abort: () => socket.close(CLOSE_RESUMING),
    }
  }

  /** Tells the server that someone will be back, so that it keeps a call for the next leader. */
  dropAll(): void {
    for (const socket of this.sockets) socket.close(CLOSE_RESUMING)
  }
}
