import { sql } from 'kysely'
import type { Message } from '../../../protocol/messages'
import type { Store } from '../../../server/store/store'

/*
 * Who was entitled to what, written down by the database itself at the moment that it stores a
 * message. So the verdict rests on nothing that the clients believe.
 */

export interface Entry {
  number: number
  /** By user id, the identity key that each member had. */
  audience: Record<string, string>
}

export interface Said {
  /** By envelope. */
  envelopes: Map<string, Entry & { channel_id: string }>
  /** By channel id, in order. */
  channels: Map<string, Entry[]>
}

export async function keepRecord(store: Store): Promise<void> {
  const note = `begin
    insert into said (channel_id, details, audience)
    select new.channel_id, new.details, json_group_object(users.id, identity)
    from members join users on users.id = user_id where channel_id = new.channel_id;
  end`
  const statements = [
    'create table said (number integer primary key, channel_id text, details text, audience text)',
    `create trigger said_anew after insert on messages ${note}`,
    `create trigger said_again after update on messages ${note}`,
  ]
  await store.write(async ({ db }) => {
    for (const statement of statements) await sql.raw(statement).execute(db)
  })
}

export async function recordLength(store: Store): Promise<number> {
  const query = sql<{ length: number | null }>`select max(number) as length from said`
  return (await store.read(({ db }) => query.execute(db))).rows[0]?.length ?? 0
}

export async function readRecord(store: Store): Promise<Said> {
  type Row = { number: number; channel_id: string; details: string | null; audience: string }
  const query = sql<Row>`select * from said order by number`
  const { rows } = await store.read(({ db }) => query.execute(db))
  const said: Said = { envelopes: new Map(), channels: new Map() }
  for (const { number, channel_id, details, audience } of rows) {
    const entry = { number, channel_id, audience: JSON.parse(audience) as Entry['audience'] }
    if (!said.channels.has(channel_id)) said.channels.set(channel_id, [])
    said.channels.get(channel_id)!.push(entry)
    const { sealed, sealed_reactions = {} } = JSON.parse(details ?? '{}') as Partial<Message>
    for (const envelope of [sealed, ...Object.values(sealed_reactions)]) {
      if (envelope && !said.envelopes.has(envelope)) said.envelopes.set(envelope, entry)
    }
  }
  return said
}
