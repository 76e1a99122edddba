import { DATABASE_FILE } from '../../protocol/hosting'
import { MemoryBus, type Bus } from '../cluster/bus'
import { foundServer } from '../features/settings/settings'
import { privateFile } from './folder'
import { migrate } from './migrations'
import { openSqlite } from './sqlite'
import { Store } from './store'

/** Opens the data in a folder, making or migrating it as needed. */
export async function openStore(folder: string, bus: Bus = new MemoryBus()): Promise<Store> {
  const store = new Store(await openSqlite(privateFile(folder, DATABASE_FILE)), bus)
  try {
    await store.write(async (unit) => {
      await migrate(unit.db)
      await foundServer(unit)
    })
  } catch (error) {
    await store.close()
    throw error
  }
  return store
}
