import type { Db } from '../../tables'
import { addColumns } from '../columns'

export async function bots(db: Db): Promise<void> {
  await addColumns(db, [])
}
