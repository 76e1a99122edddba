import { FULL_ACCOUNTS as who, type Table } from '../rules'

const record = () => ({ table: 'notes', record: { id: 1 } })
const criteria = () => ({ table: 'notes', where: { id: 1 } })
const query = () => ({ sql: 'select 1' })

export const table: Table = {
  'db.insert': { who, given: () => ({ table: 'notes', record: {} }) },
  'db.update': { who, given: record },
  'db.upsert': { who, given: record },
  'db.delete': { who, given: criteria },
  'db.get': { who, given: criteria },
  'db.find': { who, given: criteria },
  'db.query': { who, given: query },
  'db.read': { who, given: query },
  'db.tables': { who },
  'db.usage': { who },
  'db.erase': { who },
}
