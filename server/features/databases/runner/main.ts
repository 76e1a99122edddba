// A process that runs the requests for users' databases, one at a time. SQLite cannot be
// interrupted from JavaScript, and neither can a thread that is inside it: a process can be killed.
import { setPriority } from 'node:os'
import { changesData, type Job, type Order, type Report, type Task } from './messages'
import { listTables, query } from './queries'
import { find, get, insert, remove, update, upsert } from './records'
import { explain } from './refusals'
import { Session } from './session'
import { Watchdog } from './watchdog'

interface ParentPort {
  on(event: 'message', listener: (message: { data: string }) => void): void
  postMessage(text: string): void
}

/** Chat comes first on a busy machine. */
const NICENESS = 5

/** Only in Electron. */
const { parentPort } = process as { parentPort?: ParentPort }
const watchdog = new Watchdog()
let commit: (() => void) | undefined

function report(what: Report): void {
  const text = JSON.stringify(what)
  if (parentPort) parentPort.postMessage(text)
  else process.send?.(text)
}

function perform(session: Session, task: Task): object {
  switch (task.name) {
    case 'db.insert':
      return insert(session, task.params)
    case 'db.update':
      return update(session, task.params)
    case 'db.upsert':
      return upsert(session, task.params)
    case 'db.delete':
      return remove(session, task.params)
    case 'db.get':
      return get(session, task.params)
    case 'db.find':
      return find(session, task.params)
    case 'db.query':
    case 'db.read':
      return query(session, task.params)
    case 'db.tables':
      return listTables(session)
  }
}

async function transact(session: Session, { task, bounds }: Job): Promise<object> {
  try {
    const reply = watchdog.guard(bounds.database_memory_bytes, () => {
      session.begin()
      const made = perform(session, task)
      session.review(made)
      return made
    })
    if (!changesData(task)) return reply
    report({ type: 'prepared' })
    await new Promise<void>((resolve) => (commit = resolve))
    session.commit()
    return reply
  } catch (error) {
    throw session.explain(error)
  } finally {
    session.close()
  }
}

async function run(job: Job): Promise<void> {
  const worn = (): boolean => watchdog.grownBytes > job.bounds.database_memory_bytes / 2
  try {
    const reply = await transact(new Session(job), job)
    report({ type: 'done', reply, worn: worn() })
  } catch (error) {
    report({ type: 'failed', failure: explain(error, job).failure, worn: worn() })
  }
}

function obey(text: string): void {
  const order = JSON.parse(text) as Order
  if (order.type === 'run') void run(order.job)
  else commit?.()
}

if (parentPort) {
  parentPort.on('message', ({ data }) => obey(data))
} else {
  process.on('message', obey)
  // These reach the server's whole group, and it lets requests finish before it ends its runners.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => undefined)
}

void watchdog.start(Number(process.argv.at(-1))).then(() => {
  try {
    setPriority(NICENESS)
  } catch {
    // It is lower already, or the system does not let it be set.
  }
  report({ type: 'ready' })
})
