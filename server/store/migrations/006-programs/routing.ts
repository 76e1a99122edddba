import type { Db } from '../../tables'
import { addColumns } from '../columns'

export async function routing(db: Db): Promise<void> {
  await addColumns(db, [])
}
