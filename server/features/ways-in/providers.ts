import type { Db } from '../../store/tables'

export function providerNames(db: Db): Promise<{ id: string; name: string }[]> {
  return db
    .selectFrom('ways_in')
    .select(['id', 'name'])
    .where('kind', '=', 'oidc')
    .orderBy('id')
    .execute()
}
