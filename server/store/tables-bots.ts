export type BotTables = Record<never, never>
