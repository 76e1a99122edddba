import type { Db } from '../tables'
import { addColumns } from './columns'

export function returnAddresses(db: Db): Promise<void> {
  return addColumns(db, [['flows', 'return_url', 'text']])
}
