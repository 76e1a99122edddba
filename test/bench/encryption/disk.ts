import { join } from 'node:path'
import type { Staging } from '../../../client/staging'
import type { ClientStorage } from '../../../client/storage'
import { openCache } from '../../../main/storage/cache'
import { openStaging } from '../../../node/staging'

export interface Disk {
  storage: ClientStorage
  staging: Staging
}

export function openDisk(folder: string, name: string): Promise<Disk> {
  const storage = openCache(join(folder, `${name}.db`))
  return Promise.resolve({ storage, staging: openStaging(join(folder, `${name}.uploads`)) })
}
