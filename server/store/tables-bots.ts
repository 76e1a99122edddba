import type { Flag } from './tables'

export interface BotColumns {
  bot: Flag
  /** Null for a bot that was made from the command line, or whose maker is gone. */
  maker_id: string | null
  /** The channel of a bot that is a webhook. It may have been deleted since. */
  webhook_for: string | null
}

/** An API token is a device with a scope, so that all that knows a device's token knows it too. */
export interface TokenColumns {
  /** JSON. */
  scope: string | null
  expires_at: number | null
}

export interface CommandRow {
  user_id: string
  name: string
  description: string
  usage: string
}

export interface BotTables {
  commands: CommandRow
  /** What the command line has removed, and a server is yet to delete. */
  removed_bots: { user_id: string }
}
