import type { Db } from '../../tables'
import { addColumns } from '../columns'

export async function directory(db: Db): Promise<void> {
  await addColumns(db, [])
}
