export type TerminalTables = Record<never, never>
