const KiB = 1024
const MB = 1_000_000
const SECOND = 1000

export const terminalLimits = {
  /** Terminals that run at once on a server. */
  terminals: 4,
  /** For a whole terminal, its files included. Beyond it, the terminal is stopped. */
  terminal_memory_bytes: 256 * MB,
  /** Processes and threads in a terminal, four of which are its own. */
  terminal_processes: 64,
  /** All files of a terminal, which are kept in memory. */
  terminal_disk_bytes: 64 * MB,
  /** The share of one core that a terminal may use for as long as it likes. */
  terminal_cpu_percent: 25,
  /** Processor time beyond that share. Once it is used up, the terminal is stopped. */
  terminal_cpu_burst_ms: 60 * SECOND,
  /** A terminal in which nobody has typed for this long is stopped. */
  terminal_idle_ms: 30 * 60 * SECOND,
  /** A program that prints faster is made to wait. */
  terminal_output_characters_per_second: 128 * KiB,
  /** Lines that are kept above a terminal's screen. */
  terminal_scrollback_lines: 500,
  /** The output that `terminal.write` and `terminal.read` can return. */
  terminal_output_characters: 64 * KiB,
  /** In one `terminal.write`. */
  terminal_input_characters: 16 * KiB,
  /** How long `terminal.write` can wait for output. */
  terminal_wait_ms: 30 * SECOND,
  /** Calls of `terminal.write` that wait for one terminal's output at once. */
  terminal_waiting_writes: 16,
  /** The width of a terminal. */
  terminal_columns: 200,
  /** The height of a terminal. */
  terminal_rows: 80,
  /** Sockets that watch one terminal. */
  terminal_watchers: 50,
  /** By one user. */
  terminal_starts_per_minute: 10,
  /** Calls of `terminal.watch` and `terminal.resize` by one user, which go over the whole screen. */
  terminal_redraws_per_minute: 120,
}
