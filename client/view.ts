import type { EndReason, FailureCause, IceServer } from '../protocol/calls'
import type { ServerEvent } from '../protocol/contract'
import type { Failure } from '../protocol/errors'
import type { FileDescription } from '../protocol/files'
import type { Limits } from '../protocol/limits'
import type { Message } from '../protocol/messages'
import type { LeaveReason, Seat } from '../protocol/voice'
import type { PeerProof } from './call-state'
import type { IndexState } from './encryption/search/indexing'
import type { EncryptionView } from './encryption/view'
import type { AccountState } from './state'

export type Status =
  | { state: 'connecting' }
  | { state: 'online' }
  /** Keeps trying. `failure.code` is `certificate` if the server no longer matches its pin. */
  | { state: 'offline'; failure: Failure; retry_at: number }
  /** The cache and the outbox are kept for the next sign-in. */
  | { state: 'signed_out'; reason: string }

/** A file that the page has handed over with `upload.append`. */
export interface Upload extends FileDescription {
  upload_id: string
  size: number
  preview?: Upload
  /** Once the server has made room for it. */
  file_id?: string
  /** It lies encrypted on the disk. One that an older version staged does not. */
  masked?: true
}

export interface Draft extends Pick<
  Message,
  'channel_id' | 'text' | 'action' | 'reply_to' | 'in_thread'
> {
  uploads?: Upload[]
}

/** A message that the server has not acknowledged yet. */
export interface OutboxEntry extends Draft {
  client_id: string
  created_at: number
  /** Set once the server has refused it. It then waits to be retried or discarded. */
  failure: Failure | null
}

export type CallState =
  | { state: 'idle' }
  /** `call_id` is null until the server has replied. */
  | { state: 'outgoing'; call_id: string | null; peer_id: string }
  | { state: 'incoming'; call_id: string; peer_id: string }
  | {
      state: 'connected'
      call_id: string
      peer_id: string
      /** By this computer's clock. */
      since: number
      initiator: boolean
      /** Renewed whenever the server is found again. */
      ice_servers: IceServer[]
    }
  /** Stays until the next call. `was` is the state in which the call ended. */
  | {
      state: 'ended'
      peer_id: string
      reason: EndReason
      cause?: FailureCause
      was: 'outgoing' | 'incoming' | 'connected'
    }

/** This device's place in a voice channel or a group's call. */
export type SeatState =
  | { state: 'idle' }
  | { state: 'joining'; channel_id: string }
  | ({ state: 'seated'; channel_id: string } & Seat)
  /** The server is out of reach. Once it is back, the seat is taken again with a new session. */
  | { state: 'rejoining'; channel_id: string }
  /** Stays until the next join. */
  | { state: 'lost'; channel_id: string; reason: LeaveReason }

/** What a conversation has waiting, its followed threads included. */
export interface Badge {
  /** While muted, only mentions count. */
  unread: number
  /** The part that is meant for this user: mentions, and all of a direct chat or a group. */
  urgent: number
  muted: boolean
}

/** A person's words in passing, which an encrypted conversation seals. */
export type WordsEvent = Extract<ServerEvent, { type: 'typing.changed' | 'effect.played' }>
export type FeedEvent = Extract<
  ServerEvent,
  { type: `terminal.${string}` | `traffic.${string}` | 'command.answered' }
>

/** What is shown for a moment and never stored. */
export type PassingEvent = WordsEvent | FeedEvent

/** What a person sees of one account. A field that has not changed keeps its identity. */
export interface ClientView extends AccountState {
  status: Status
  limits: Limits
  /** Oldest first. */
  outbox: OutboxEntry[]
  /** By `client_id`, for the entry whose files are being uploaded: from 0 to 1. */
  progress: Record<string, number>
  /** By channel id, for each membership. */
  badges: Record<string, Badge>
  call: CallState
  seat: SeatState
  encryption: EncryptionView
  /** By user id, for the present call or the last one. */
  peers: Record<string, PeerProof>
  search_index: IndexState
}

/** Changes that belong together, such as a message leaving the outbox and entering its channel. */
export interface ClientUpdate {
  patch: Partial<ClientView>
  /** New and changed messages, perhaps repeated or with gaps. Keep the copy of higher `revision`. */
  messages: Message[]
  /** Messages loaded earlier are void: load the open conversation again. */
  history_reset: boolean
}

export interface HistoryPage {
  /** Oldest first. A channel's page has no gaps, and so holds thread replies and tombstones too. */
  messages: Message[]
  /** False if the server was needed but out of reach: `messages` is then what the cache had. */
  complete: boolean
}
