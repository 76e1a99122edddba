export const botLimits = {
  /** Bots and webhooks on a server, together. */
  bots: 200,
  /** API tokens of one person or one bot. */
  tokens_per_account: 25,
  /** The channels to which one token can be limited. */
  token_channels: 100,
  /** The slash commands that one bot can register. */
  commands_per_bot: 50,
  /** A command's description, and its usage. */
  command_help_characters: 100,
  /** Bots' commands that one person can invoke. */
  commands_per_minute: 60,
  /** How long after an invocation its bot can answer privately. */
  command_reply_ms: 15 * 60_000,
  /** Private answers to one invocation. */
  command_replies: 5,
  /** The body of a post to a webhook. */
  webhook_bytes: 256 * 1024,
  /** Posts to one webhook. */
  webhook_posts_per_minute: 60,
}
