import type { Db } from '../../tables'
import { addColumns } from '../columns'

export async function terminals(db: Db): Promise<void> {
  await addColumns(db, [])
}
