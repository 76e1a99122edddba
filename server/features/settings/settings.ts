import { GENERAL } from '../../../protocol/channels'
import { limits } from '../../../protocol/limits'
import type { ServerInfo } from '../../../protocol/server'
import { newId } from '../../secrets'
import type { Unit } from '../../store/store'
import type { Db, ServerRow } from '../../store/tables'
import { insertChannel } from '../channels/channels'
import type { Post } from '../mail/post'
import { providerNames } from '../ways-in/providers'

export function readSettings(db: Db): Promise<ServerRow> {
  return db.selectFrom('server').selectAll().executeTakeFirstOrThrow()
}

export async function serverInfo(db: Db, post: Post): Promise<ServerInfo> {
  const { id, name, joining, guests, flood_protection, connections_per_user } =
    await readSettings(db)
  return {
    id,
    name,
    joining,
    mail: (await post.account(db)) !== null,
    guests: guests === 1,
    flood_protection,
    connections_per_user: connections_per_user ?? limits.connections_per_user,
    providers: await providerNames(db),
  }
}

export async function announceSettings({ db, emit }: Unit, post: Post): Promise<ServerInfo> {
  const server = await serverInfo(db, post)
  emit({ kind: 'everyone' }, { type: 'server.updated', payload: { server } })
  return server
}

/** Gives a new database its settings and `general`. */
export async function foundServer(unit: Unit): Promise<void> {
  if (await unit.db.selectFrom('server').select('id').executeTakeFirst()) return
  await unit.db
    .insertInto('server')
    .values({
      id: newId(),
      name: 'Parlor',
      joining: 'invite',
      position: 0,
      indexed: 0,
      guests: 0,
      flood_protection: 'guests',
    })
    .execute()
  await insertChannel(unit, { kind: 'public', name: GENERAL, permanent: 1 })
}
