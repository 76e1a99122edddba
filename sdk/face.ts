// Types alone: the build ships this text as the package's declarations.
import type { Channel } from '../protocol/channels'
import type { EventName, EventPayload, MethodName, Params, Reply } from '../protocol/contract'
import type { Failure } from '../protocol/errors'
import type { StoredFile } from '../protocol/files'
import type { Message } from '../protocol/messages'
import type { OwnUser, User } from '../protocol/users'

export interface ConnectOptions {
  /** A URL, or any link to the server. A link carries the pin of a self-signed certificate. */
  server: string | undefined
  /** An API token, or a device's. Both this and `server` may come straight from `process.env`. */
  token: string | undefined
  /** Where to keep the outbox and how far messages were heard. Without one, that is memory. */
  folder?: string
  /** Keeps trying if the server is out of reach at first, instead of rejecting. */
  wait?: boolean
}

/** An id, a name with or without `#`, `@name` for a direct conversation, or a channel. */
export type Where = string | { id: string }

/** A path, or bytes. Without a `type`, the name decides. */
export type Attachment = string | { name: string; bytes: Uint8Array; type?: string }

export interface Outgoing {
  /** Markdown. */
  text?: string
  files?: Attachment[]
  /** Said of the sender, as with `/me`. */
  action?: boolean
  reply_to?: { id: string; seq: number }
  /** The message that the thread hangs from. */
  in_thread?: { id: string; seq: number }
}

export interface Heard extends Message {
  /** Absent only for someone whom the server does not list. */
  author?: User
  channel: Channel
}

export type Invocation = EventPayload<'command.invoked'> & {
  /** Answers the one who typed it, and nobody else. */
  whisper: (text: string) => Promise<void>
}

/** What it returns, if anything, is sent where the command was typed. */
export type CommandHandler = (
  invocation: Invocation,
) => string | Outgoing | void | Promise<string | Outgoing | void>

export type BotEvents = { [Name in EventName]: EventPayload<Name> } & {
  /** What others write: each message once, in its channel's order, also after an absence. */
  message: Heard
  /** The same, and also one's own messages, notices, calls and what was deleted meanwhile. */
  timeline: Heard
  /** The connection is back. */
  online: undefined
  /** The connection was lost, and will be tried again. */
  offline: Failure
  /** A failure that nobody is waiting for, such as a listener's. Unheard, it is printed. */
  error: Error
}

export interface Bot {
  readonly me: OwnUser
  readonly users: User[]
  /** All that it can see, joined or not. */
  readonly channels: Channel[]
  /** The server's limits, by name. */
  readonly limits: Record<string, number>
  readonly online: boolean
  /** Resolves to null after `close`, or to the cause if the token stopped working. */
  readonly closed: Promise<Error | null>

  /** Returns a function that stops listening. */
  on<Name extends keyof BotEvents>(
    name: Name,
    listener: (payload: BotEvents[Name]) => unknown,
  ): () => void
  /** Finds a channel, and joins it if need be. For `@name`, opens the direct conversation. */
  channel(where: Where): Promise<Channel>
  /** Resolves once the server has stored it, however many connections that takes. */
  send(where: Where, content: string | Outgoing): Promise<Message>
  /** Answers a message, within its thread if it is in one. */
  reply(to: Message, content: string | Outgoing): Promise<Message>
  /** The latest messages, by default 50, oldest first and without the deleted ones. */
  history(where: Where, count?: number): Promise<Heard[]>
  download(file: StoredFile): Promise<Uint8Array>
  /** Offers `/name` in the composer. A hint may follow the name, as in `roll [sides]`. */
  command(name: string, description: string, handler: CommandHandler): Promise<void>
  /** Calls any method. It waits a while for a lost connection, but is never sent twice. */
  request<Name extends MethodName>(
    name: Name,
    ...params: object extends Params<Name> ? [params?: Params<Name>] : [params: Params<Name>]
  ): Promise<Reply<Name>>
  /** Gives messages that are on their way a few seconds, and disconnects. */
  close(): Promise<void>
}

/** Rejects at once if the token is not accepted. */
export type Connect = (options: ConnectOptions) => Promise<Bot>
