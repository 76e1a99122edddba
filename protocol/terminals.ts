import { z } from 'zod'
import { inChannel } from './channels'
import { boundedCount, empty, id, timestamp } from './fields'
import { limits } from './limits'
import { method } from './method'

/** `off` until the owner turns terminals on; `unavailable` where the sandbox does not work. */
const status = z.enum(['off', 'unavailable', 'stopped', 'running'])

/** Why a terminal stopped: its shell ended, someone stopped it, or it reached a limit. */
const ending = z.enum(['exited', 'stopped', 'idle', 'memory', 'cpu', 'failed'])

const standing = z.object({
  status,
  /** With `unavailable`: a sentence that says why. */
  reason: z.string().nullable(),
})

const caps = z.object({
  /** What it runs in and on. */
  image: z.string(),
  /** The share of one core that it may keep using. */
  cpus: z.number(),
  memory_bytes: z.number(),
  disk_bytes: z.number(),
  processes: z.int(),
})

export const terminal = z.object({
  channel_id: id,
  name: z.string(),
  ...standing.shape,
  ...caps.shape,
  columns: z.int(),
  rows: z.int(),
  started_by: id.nullable(),
  started_at: timestamp.nullable(),
  /** With `stopped`, if it has run since the server started. */
  ended: ending.nullable(),
  watcher_ids: z.array(id),
})

const settings = z.object({
  enabled: z.boolean(),
  /** Null if a trial of the sandbox succeeded. `detail` is what the system said. */
  obstacle: z.object({ reason: z.string(), detail: z.string() }).nullable(),
  running: z.int(),
})

export type Terminal = z.infer<typeof terminal>
export type TerminalEnding = z.infer<typeof ending>
export type TerminalSettings = z.infer<typeof settings>

const columns = boundedCount('The number of columns', 'terminal_columns').min(10)
const rows = boundedCount('The number of rows', 'terminal_rows').min(2)
const withTerminal = z.object({ terminal })

const captured = z.object({
  /** Plain text without escapes. What was typed is in it, as the terminal echoes that. */
  output: z.string(),
  /** Whether its beginning is missing, for `terminal_output_characters`. */
  truncated: z.boolean(),
  /** Where it ends. Give it to `terminal.read` as `after`. */
  position: z.int(),
})

/** Rises with each event, so that one which `terminal.watch` has covered can be told. */
const seq = z.int()

/** Direct conversations, groups and encrypted conversations have no terminal. */
export const terminalMethods = {
  /** For the owner. Tries the sandbox anew, unless it is known to work. */
  'terminal.settings': method(empty, settings),
  /** For the owner. Turning terminals off stops all that run. */
  'terminal.configure': method(z.object({ enabled: z.boolean() }), settings),
  /**
   * For members who may `use_terminal`. Describes the channel's terminal, whether or not it runs.
   */
  'terminal.get': method(inChannel, withTerminal),
  /**
   * For members who may `use_terminal`. Says whether the channel's terminal runs, or why it cannot.
   */
  'terminal.status': method(inChannel, standing),
  /**
   * For members who may `use_terminal`. Starts a shell in an empty home folder. Changes nothing if
   * the terminal runs already.
   */
  'terminal.start': method(
    inChannel.extend({ columns: columns.default(80), rows: rows.default(24) }),
    withTerminal,
  ),
  /**
   * For members who may `use_terminal`. Ends all its processes and discards its files. Changes
   * nothing if it does not run.
   */
  'terminal.stop': method(inChannel, withTerminal),
  /**
   * For members who may `use_terminal`. Types `content`, and answers with what is printed from then
   * on. End a command with `\n`. Later requests on the same socket wait for the answer.
   */
  'terminal.write': method(
    inChannel.extend({
      content: z.string().refine((text) => text.length <= limits.terminal_input_characters, {
        message: `A terminal takes at most ${limits.terminal_input_characters.toLocaleString('en')} characters at once.`,
        params: { limit: 'terminal_input_characters' },
      }),
      /** Seconds to wait for output. With 0 the answer comes at once. */
      timeout: z
        .number()
        .min(0)
        .refine((seconds) => seconds * 1000 <= limits.terminal_wait_ms, {
          message: `The timeout can be at most ${limits.terminal_wait_ms / 1000} seconds.`,
          params: { limit: 'terminal_wait_ms' },
        })
        .default(3),
      /** Answers sooner, once the output holds this text. */
      until: z.string().min(1).max(200).optional(),
    }),
    captured,
  ),
  /**
   * For members who may `use_terminal`. The output since the position `after`, and the present
   * screen as plain text.
   */
  'terminal.read': method(
    inChannel.extend({ after: z.int().min(0).default(0) }),
    captured.extend({ screen: z.string() }),
  ),
  /** For members who may `use_terminal`. Sets the size, which is the same for all who watch. */
  'terminal.resize': method(inChannel.extend({ columns, rows }), empty),
  /**
   * For members who may `use_terminal`. Starts the terminal's events on this socket, whether or not
   * it runs. Written to an empty emulator of the terminal's size, `screen` draws the present screen
   * and the lines above it.
   */
  'terminal.watch': method(inChannel, withTerminal.extend({ screen: z.string(), seq })),
  /** For members who may `use_terminal`. Ends the terminal's events on this socket. */
  'terminal.unwatch': method(inChannel, empty),
}

export const terminalEvents = {
  /** To watchers: text with whole escape sequences, none for a title, a link or the clipboard. */
  'terminal.output': inChannel.extend({ data: z.string(), seq }),
  /** To watchers: it started, stopped or has another size, or others are watching. */
  'terminal.changed': inChannel.extend({ terminal, seq }),
  /** To a socket that no longer watches: it asked for that, or is no longer allowed to. */
  'terminal.unwatched': inChannel,
  /** To those whose roles allow `use_terminal` somewhere: the owner turned terminals on or off. */
  'terminal.switched': z.object({ enabled: z.boolean() }),
}
