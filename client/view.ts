import type { EndReason, IceServer } from '../protocol/calls'
import type { Failure } from '../protocol/errors'
import type { Limits } from '../protocol/limits'
import type { Message } from '../protocol/messages'
import type { AccountState } from './state'

export type Status =
  | { state: 'connecting' }
  | { state: 'online' }
  /** Keeps trying. `failure.code` is `certificate` if the server no longer matches its pin. */
  | { state: 'offline'; failure: Failure; retry_at: number }
  /** The cache and the outbox are kept for the next sign-in. */
  | { state: 'signed_out'; reason: string }

/** A message that the server has not acknowledged yet. */
export interface OutboxEntry {
  client_id: string
  channel_id: string
  text: string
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
      ice_servers: IceServer[]
    }
  /** Stays until the next call. `was` is the state in which the call ended. */
  | {
      state: 'ended'
      peer_id: string
      reason: EndReason
      was: 'outgoing' | 'incoming' | 'connected'
    }

/** What a person sees of one account. A field that has not changed keeps its identity. */
export interface ClientView extends AccountState {
  status: Status
  limits: Limits
  /** Oldest first. */
  outbox: OutboxEntry[]
  call: CallState
}

/** Changes that belong together, such as a message leaving the outbox and entering its channel. */
export interface ClientUpdate {
  patch: Partial<ClientView>
  /** New messages, perhaps repeated, and perhaps with gaps before them. Keyed by channel and seq. */
  messages: Message[]
  /** Messages loaded earlier are void: load the open conversation again. */
  history_reset: boolean
}

export interface HistoryPage {
  /** Oldest first, without gaps. */
  messages: Message[]
  /** False if the server was needed but out of reach: `messages` is then what the cache had. */
  complete: boolean
}
