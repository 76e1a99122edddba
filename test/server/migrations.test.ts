import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { sql } from 'kysely'
import { expect, it } from 'vitest'
import { DEFAULT_ROLES } from '../../protocol/text/default-roles'
import { hashPassword } from '../../server/features/auth/passwords'
import { checkVersion, migrate, migrations, type Migration } from '../../server/store/migrations'
import { openStore } from '../../server/store/open'
import { openSqlite, withDatabase } from '../../server/store/sqlite'
import { parlor, parlorServe } from '../support/cli'
import { PASSWORD, startTestServer, temporaryFolder } from '../support/server'
import { hashesIn, putFiles } from './folders'

const shout: Migration = async (db) =>
  void (await sql`update messages set text = upper(text)`.execute(db))
const upgrade = async (data: string, ...added: Migration[]) =>
  (await openStore(data, undefined, { known: [...migrations, ...added] })).close()
const textIn = (file: string) =>
  withDatabase(file, (database) => database.prepare('select text from messages').all())

async function scene() {
  const server = await startTestServer()
  await (await server.join('Ada')).say('hello')
  return { server, data: server.options.data }
}

it('brings the first version’s data along, searchable and with its unread counts', async () => {
  const data = temporaryFolder()
  const { db } = openSqlite(join(data, 'parlor.db'))
  await migrate(db, migrations.slice(0, 1))
  const hash = await hashPassword(PASSWORD)
  for (const statement of [
    sql`insert into server values ('s', 'Old', 'invite', null, 600, null, null)`,
    sql`insert into users values ('a', 'Ada', 'ada', 'a@x', 'a@x', ${hash}, 'owner', 1, 1),
      ('z', 'Zoë', 'zoë', 'z@x', 'z@x', ${hash}, 'member', 1, 1)`,
    sql`insert into channels values ('g', 'public', 'general', 'general', null, '', 1, null, 1, 600, 600)`,
    sql`insert into members values ('g', 'a', 590), ('g', 'z', 0)`,
    sql`with recursive numbers(n) as (select 1 union all select n + 1 from numbers where n < 600)
      insert into messages select 'm' || n, 'g', n, n, iif(n % 2, 'a', 'z'), n, n, null, null, 1,
      'Café ' || n from numbers`,
  ])
    await statement.execute(db)
  await db.destroy()

  await upgrade(data)
  const entries = withDatabase(join(data, 'parlor.db'), (file) =>
    file.prepare('select rowid from search').all(),
  )
  expect(entries).toHaveLength(600)
  const ada = await (await startTestServer({ data })).signIn('Ada')
  expect(ada.snapshot.memberships).toMatchObject([{ unread: 5, mentions: 0, notify: 'default' }])
  expect(
    (await ada.request('message.search', { query: 'cafe 600 from:zoe' })).messages,
  ).toMatchObject([{ id: 'm600', revision: 600 }])
  expect(await ada.say('new')).toMatchObject({ seq: 601, revision: 601 })
})

it('gives the third version’s people their roles, and leaves its channels as they were', async () => {
  const data = temporaryFolder()
  const { db } = openSqlite(join(data, 'parlor.db'))
  await migrate(db, migrations.slice(0, 3))
  const hash = await hashPassword(PASSWORD)
  for (const statement of [
    sql`insert into server (id, name, joining, position) values ('s', 'Old', 'invite', 1)`,
    sql`insert into users (id, username, username_key, email, email_key, password_hash, role,
      created_at, announced) values ('a', 'Ada', 'ada', 'a@x', 'a@x', ${hash}, 'owner', 1, 1),
      ('b', 'Bo', 'bo', 'b@x', 'b@x', ${hash}, 'admin', 1, 1),
      ('c', 'Cy', 'cy', 'c@x', 'c@x', ${hash}, 'member', 1, 1)`,
    sql`insert into channels (id, kind, name, name_key, description, permanent, created_by,
      created_at, last_seq, voice) values ('g', 'public', 'general', 'general', '', 1, null, 1, 1, 0),
      ('v', 'public', 'lounge', 'lounge', '', 0, 'a', 2, 0, 1),
      ('p', 'private', 'mine', 'mine', '', 0, 'c', 3, 0, 0)`,
    sql`insert into members (channel_id, user_id, read_seq)
      values ('g', 'a', 1), ('g', 'b', 1), ('g', 'c', 1), ('p', 'c', 0)`,
    sql`insert into messages (id, channel_id, seq, position, number, author_id, created_at, news, text)
      values ('m', 'g', 1, 1, 1, 'c', 1, 1, 'from before')`,
    sql`insert into silences values ('v', 'c')`,
  ])
    await statement.execute(db)
  await db.destroy()

  const server = await startTestServer({ data })
  const [bo, cy] = [await server.signIn('Bo'), await server.signIn('Cy')]
  expect(cy.snapshot).toMatchObject({
    roles: DEFAULT_ROLES,
    categories: [],
    messages: [{ text: 'from before' }],
  })
  expect(bo.snapshot.channels.map(({ id }) => id)).toEqual(['g', 'v'])
  expect(cy.snapshot.channels[2]).toEqual({
    id: 'p',
    kind: 'private',
    name: 'mine',
    description: '',
    permanent: false,
    created_by: 'c',
    created_at: 3,
    member_ids: ['c'],
    picture_id: null,
    nicknames: {},
    polls_enabled: false,
    voice: false,
  })
  await cy.request('voice.join', { channel_id: 'v' })
  expect((await cy.next('voice.changed')).participants).toMatchObject([{ silenced: true }])
  await cy.request('channel.update', { channel_id: 'p', slow_ms: 1000 })
  await bo.request('message.delete', { message_id: 'm' })
  expect((await cy.refusal('channel.delete', { channel_id: 'v' })).code).toBe('forbidden')
})

it('copies the database before each migration, and keeps the last three copies', async () => {
  const { server, data } = await scene()
  await server.stop()
  const copy = (step: number) => `before-migration-${migrations.length + step}.db`
  await upgrade(data, shout)
  expect(textIn(join(data, 'parlor.db'))).toEqual([{ text: 'HELLO' }])
  expect(textIn(join(data, 'backups', copy(1)))).toEqual([{ text: 'hello' }])
  expect(checkVersion(join(data, 'backups', copy(1)))).toBe(migrations.length)
  for (const count of [2, 3, 4, 4]) await upgrade(data, ...Array<Migration>(count).fill(shout))
  expect(readdirSync(join(data, 'backups')).sort()).toEqual([2, 3, 4].map(copy).sort())
})

it('leaves the data as it was when a migration or its copy fails', async () => {
  const { server, data } = await scene()
  await server.stop()
  const before = hashesIn(data)
  const broken: Migration = (db) => db.schema.dropTable('nothing').execute()
  await expect(upgrade(data, shout, broken)).rejects.toThrow('The data is as it was')
  expect(hashesIn(data)).toMatchObject(before)

  const blocked = await scene()
  await blocked.server.stop()
  putFiles(blocked.data, { backups: 'a file in the way' })
  await expect(upgrade(blocked.data, shout)).rejects.toThrow('cannot be copied')
  expect(textIn(join(blocked.data, 'parlor.db'))).toEqual([{ text: 'hello' }])
})

it('does not migrate under a running server', async () => {
  const { data } = await scene()
  await expect(upgrade(data, shout)).rejects.toThrow('An older Parlor server is running')
  expect(textIn(join(data, 'parlor.db'))).toEqual([{ text: 'hello' }])
})

it('leaves a newer database untouched, with the log that its crash left', async () => {
  const data = temporaryFolder()
  const newer = await parlorServe(data)
  const store = await openStore(data)
  await store.write(({ db }) => db.insertInto('migrations').values({ number: 999 }).execute())
  await store.close()
  newer.child.kill('SIGKILL')
  await newer.exited

  const { 'parlor.db': database, 'parlor.db-wal': log } = hashesIn(data)
  expect(log).toBeDefined()
  for (const command of [
    ['serve', '--port', '0'],
    ['user', 'reset', 'Ada'],
    ['backup', temporaryFolder()],
  ]) {
    expect((await parlor([...command, '--data', data])).stderr).toContain('newer Parlor')
    expect(hashesIn(data)).toMatchObject({ 'parlor.db': database, 'parlor.db-wal': log })
  }
})
