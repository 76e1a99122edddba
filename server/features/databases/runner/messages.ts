import type { ParsedParams } from '../../../../protocol/contract'
import type { databaseMethods } from '../../../../protocol/databases'
import type { Failure } from '../../../../protocol/errors'
import type { Limits } from '../../../../protocol/limits'

export type TaskName = Exclude<keyof typeof databaseMethods, 'db.usage' | 'db.erase'>

export type Task = { [Name in TaskName]: { name: Name; params: ParsedParams<Name> } }[TaskName]

export type Bounds = Pick<Limits, Extract<keyof Limits, `database_${string}` | 'json_depth'>>

export interface Job {
  task: Task
  file: string
  bounds: Bounds
  /** The server's disk is nearly full, so the file may not grow. */
  diskFull: boolean
}

/** What the server tells a runner, as JSON. */
export type Order = { type: 'run'; job: Job } | { type: 'commit' }

export type Report =
  | { type: 'ready' }
  /** The work is done and waits for `commit`, so a runner that is killed has changed nothing. */
  | { type: 'prepared' }
  /** `worn`: the runner has kept so much memory that it must not be used again. */
  | { type: 'done'; reply: object; worn: boolean }
  | { type: 'failed'; failure: Failure; worn: boolean }

export function changesData({ name }: Task): boolean {
  return !['db.get', 'db.find', 'db.read', 'db.tables'].includes(name)
}
