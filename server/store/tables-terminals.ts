export interface TerminalTables {
  /** Has a row while terminals are on. */
  terminal_switch: { turned_on_at: number }
}
