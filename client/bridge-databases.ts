export const databasePageMethods = [
  'db.tables',
  'db.usage',
  'db.find',
  'db.read',
  'db.query',
  'db.erase',
] as const
