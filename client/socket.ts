import type { ServerAddress } from '../protocol/links'

export interface Socket {
  send(text: string): void
  /** Says goodbye, so that the server knows the user has left. */
  close(): void
  /** Drops a socket that is thought dead. */
  abort(): void
}

export interface SocketListener {
  frame(text: string): void
  /** Bytes arrived. A large frame on a slow line is then not mistaken for silence. */
  activity(): void
  /** Called once. A `ParlorError` is shown to the user as it is. */
  closed(error?: Error): void
}

/** Opens a WebSocket to a server, having checked its certificate against the pin if there is one. */
export type Dial = (address: ServerAddress, listener: SocketListener) => Socket
