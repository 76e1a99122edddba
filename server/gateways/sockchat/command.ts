import { hasCode, type ErrorCode } from '../../../protocol/errors'
import type { Permission } from '../../../protocol/text/permissions'
import type { User } from '../../../protocol/users'
import type { Away } from './away'
import type { Kicks } from './kicks'
import { findUser } from './people'
import type { Screen } from './screen'

export interface Call {
  screen: Screen
  away: Away
  kicks: Kicks
  /** The command's name as it was typed, and all that follows it. */
  name: string
  rest: string
}

export interface Command {
  names: string[]
  /** Only words the answer: a command that failed without this permission gets `cmdna`. */
  takes?: Permission
  run(call: Call): Promise<void> | void
}

/** One of the protocol's own errors. Its arguments are plain text. */
export class Complaint extends Error {
  readonly args: string[]

  constructor(
    readonly id: string,
    ...args: string[]
  ) {
    super(id)
    this.args = args
  }
}

/** For `catch`: puts these failures in the protocol's words. */
export function wording(words: Partial<Record<ErrorCode, Complaint>>): (error: unknown) => never {
  return (error) => {
    const code = (Object.keys(words) as ErrorCode[]).find((one) => hasCode(error, one))
    throw (code && words[code]) ?? error
  }
}

export function given({ name }: Call, argument: string): string {
  if (argument.trim() === '') throw new Complaint('cmderr', name)
  return argument
}

export function requireUser(call: Call, name: string): User {
  const user = findUser(call.screen.mirror, given(call, name))
  if (user) return user
  throw new Complaint('usernf', name)
}
