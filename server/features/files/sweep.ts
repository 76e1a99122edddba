import type { Services } from '../../services'
import { readSettings } from '../settings/settings'
import { discardFiles } from './files'

const BATCH = 500

/** Deletes uploads that nothing came to use, and bytes that a crash left without a row. */
export async function sweepFiles(services: Services): Promise<void> {
  const { store, shelf, limits } = services
  const stale = await store.read(({ db, now }) =>
    db
      .selectFrom('files')
      .select('id')
      .where('holder_id', 'is', null)
      .where('created_at', '<', now - limits.unused_file_ms)
      .execute(),
  )
  await Promise.all(
    stale.map(({ id }) =>
      store.write((unit) => discardFiles({ ...unit, services }, { id, holder_id: null })),
    ),
  )

  // A row is made before its bytes arrive, so whatever is listed first and has none is an orphan.
  // Ids start with their time, and a file older than the database belongs to one that is missing.
  const founded = (await store.read(({ db }) => readSettings(db))).id
  const ids = (await shelf.ids()).filter((id) => id > founded)
  while (ids.length > 0) {
    const batch = ids.splice(-BATCH)
    const rows = await store.read(({ db }) =>
      db.selectFrom('files').select('id').where('id', 'in', batch).execute(),
    )
    const known = new Set(rows.map(({ id }) => id))
    for (const id of batch) if (!known.has(id)) shelf.remove(id)
  }
}
