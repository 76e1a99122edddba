import { pino } from 'pino'

/** Takes ids and causes, never a token, a password or the text of a message. */
export const log = pino({ base: null }, { write: (line) => console.error(line.trimEnd()) })
