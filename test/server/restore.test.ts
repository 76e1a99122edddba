import { randomBytes } from 'node:crypto'
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { Readable } from 'node:stream'
import { gunzipSync, gzipSync } from 'node:zlib'
import { expect, it } from 'vitest'
import { createBackup } from '../../server/backup/create'
import { describeDatabase } from '../../server/backup/manifest'
import { restoreBackup } from '../../server/backup/restore'
import { writeArchive } from '../../server/backup/write-archive'
import { sweepFiles } from '../../server/features/files/sweep'
import { BIN, launch, parlor } from '../support/cli'
import { startTestServer, temporaryFolder } from '../support/server'
import { whyUnavailable } from '../support/system'
import { hashesIn, putFiles } from './folders'
import { fetchFile, upload } from './uploads'

/** A stopped server in which everything is marked with `name`, and a backup of it. */
async function stopped(name: string, files = {}) {
  const server = await startTestServer({ name })
  await server.stop()
  const { data } = server.options
  putFiles(data, { 'files/mark': name, [name]: '', ...files })
  const file = join(temporaryFolder(), 'copy.parlor-backup')
  await createBackup(data, file)
  return { server, data, file }
}

it('refuses damaged, cut, foreign and newer archives, and changes nothing', async () => {
  const { data, file } = await stopped('good', { 'files/text': 'the original words' })
  const bytes = readFileSync(file)
  const database = join(data, 'parlor.db')
  const saved = (contents: Buffer | string) => {
    const path = join(temporaryFolder(), 'bad')
    writeFileSync(path, contents)
    return path
  }
  const made = async (changes = {}, members = [{ path: 'parlor.db', source: database }]) => {
    const path = join(temporaryFolder(), 'bad')
    await writeArchive(
      path,
      { ...describeDatabase(database, 0), ...changes },
      Readable.from(members),
    )
    return path
  }
  const edited = gunzipSync(bytes).toString('latin1').replace('original words', 'replaced words')
  const cases: [string, string][] = [
    [join(data, 'missing'), 'no such file'],
    [data, 'it is a folder'],
    [saved(''), 'it is empty'],
    [saved('Dear diary'), 'not a Parlor backup'],
    [saved(gzipSync('Dear diary. '.repeat(100))), 'not a Parlor backup'],
    [saved(bytes.subarray(0, bytes.length / 2)), 'cut short'],
    [saved(bytes.subarray(0, -4)), 'cut short'],
    [saved(Buffer.from(bytes).fill(7, 2000, 2010)), 'is damaged'],
    [saved(gzipSync(Buffer.from(edited, 'latin1'))), 'checksums'],
    [await made({ format: 2 }), 'newer Parlor'],
    [await made({ version: '100.0.0' }), 'newer Parlor'],
    [await made({ database_version: 999 }), 'newer Parlor'],
    [await made({ server_id: 'another' }), 'not the one'],
    [await made({}, []), 'no database'],
    [await made({}, [{ path: '../outside', source: database }]), 'no place in a data folder'],
    [await made({}, [{ path: 'serve.lock', source: database }]), 'no place in a data folder'],
    [
      await made({}, [
        { path: 'parlor.db', source: saved(readFileSync(database).fill(7, 8192, 12288)) },
      ]),
      'integrity',
    ],
  ]
  const before = hashesIn(data)
  for (const [bad, why] of cases) {
    await expect(restoreBackup(bad, data, { force: true }), why).rejects.toThrow(why)
    expect(hashesIn(data)).toEqual(before)
  }
  await expect(restoreBackup(saved('x'), join(data, 'new'))).rejects.toThrow()
  expect(existsSync(join(data, 'new'))).toBe(false)
})

it('waits for the server to stop, asks for --force, and keeps the old data', async () => {
  const [{ file }, { server, data }] = [await stopped('new'), await stopped('old')]
  const restore = (...flags: string[]) => parlor(['restore', file, '--data', data, ...flags])
  await server.start()
  expect((await restore('--force')).stderr).toContain('Stop it')
  await server.stop()
  const before = hashesIn(data)
  expect(await restore()).toMatchObject({ code: 1, stderr: expect.stringContaining('--force') })
  const aside = /earlier data is in (.*)/.exec((await restore('--force')).stdout)![1]!
  expect({ ...hashesIn(aside), 'serve.lock': before['serve.lock'] }).toEqual(before)
  expect(readdirSync(data).sort()).toEqual(['backups', 'files', 'new', 'parlor.db', 'serve.lock'])
})

const KILL_AT_STEP = `
  const promises = require('node:fs/promises')
  let steps = Number(process.env.STEPS)
  for (const name of ['rename', 'rm']) {
    const real = promises[name]
    promises[name] = (...args) => (steps-- > 0 ? real(...args) : process.kill(process.pid, 'SIGKILL'))
  }
`

it('starts with all the old data or all the new, wherever a restore is killed', async () => {
  const [{ file }, old] = [await stopped('new'), await stopped('old')]
  const tools = temporaryFolder()
  putFiles(tools, { 'kill.cjs': KILL_AT_STEP })
  const outcomes: string[] = []
  for (let code: number | null = null; code !== 0;) {
    const data = temporaryFolder()
    cpSync(old.data, data, { recursive: true })
    const command = [
      process.execPath,
      '-r',
      join(tools, 'kill.cjs'),
      BIN,
      'restore',
      file,
      '--force',
    ]
    const run = launch(command, { env: { PARLOR_DATA: data, STEPS: `${outcomes.length}` } })
    code = await run.exited
    expect(run.stderr).toBe('')

    const server = await startTestServer({ data })
    const { name } = (await server.join('Ada')).snapshot.server
    await server.stop()
    expect(readFileSync(join(data, 'files/mark'), 'utf8')).toBe(name)
    expect(['old', 'new'].filter((mark) => existsSync(join(data, mark)))).toEqual([name])
    expect(Object.values(hashesIn(data))).toContain(hashesIn(old.data)['files/mark'])
    outcomes.push(name)
  }
  expect(outcomes.join(' ')).toMatch(/^(old )+(new ){7,}new$/)
}, 90_000)

it('restores into a mount point, and stops when that is too small', async ({ skip }) => {
  const reason = whyUnavailable('namespace', 'unshare', 'mount')
  if (reason) skip(reason)
  const { file } = await stopped('new', { 'files/large': randomBytes(2e6) })
  const onDisk = async (size: string) => {
    const script = `mount -t tmpfs -o size=${size} disk "$PARLOR_DATA" && "$@"; ls "$PARLOR_DATA"`
    const restore = [process.execPath, BIN, 'restore', file]
    const env = { PARLOR_DATA: temporaryFolder() }
    const run = launch(['unshare', '-rm', 'sh', '-c', script, 'sh', ...restore], { env })
    await run.exited
    return run
  }
  expect((await onDisk('64m')).stdout).toMatch(/^Restored.*\nfiles\nnew\nparlor.db\n/)
  expect(await onDisk('1m')).toMatchObject({
    stdout: 'serve.lock\n',
    stderr: expect.stringContaining('Free some space'),
  })
})

it('carries a sent file to another server, which serves it to the same people', async () => {
  const old = await startTestServer()
  const [ada, bo] = [await old.join('Ada'), await old.join('Bo')]
  const { channel } = await ada.request('group.create', { name: 'Solo', user_ids: [] })
  const body = randomBytes(300_000)
  const id = await upload(old, ada, body, { name: 'holiday.db' })
  await ada.say('', channel.id, { file_ids: [id] })
  const [file, data] = [join(temporaryFolder(), 'copy.parlor-backup'), temporaryFolder()]
  await createBackup(old.options.data, file)
  await restoreBackup(file, data)

  const moved = await startTestServer({ data })
  await sweepFiles(moved.running.services)
  expect(body.equals(Buffer.from(await (await fetchFile(moved, ada, id)).arrayBuffer()))).toBe(true)
  expect((await fetchFile(moved, bo, id)).status).toBe(404)
  const found = await (await moved.signIn('Ada')).request('message.search', { query: 'holiday' })
  expect(found.messages).toMatchObject([{ files: [{ id }] }])
})
