import type { Category } from '../../../protocol/categories'
import { ParlorError } from '../../../protocol/errors'
import { fold } from '../../../protocol/text/fold'
import type { Unit } from '../../store/store'
import type { Db } from '../../store/tables'

/** In order. */
export function readCategories(db: Db): Promise<Category[]> {
  return db.selectFrom('categories').select(['id', 'name']).orderBy('position').execute()
}

export function requireCategory(all: Category[], id: string, field = 'category_id'): Category {
  const category = all.find((one) => one.id === id)
  if (category) return category
  throw new ParlorError('not_found', 'That category does not exist.', { field })
}

export function checkCategoryName(others: Category[], name: string): void {
  if (!others.some((one) => fold(one.name) === fold(name))) return
  throw new ParlorError('name_taken', `There is already a category named “${name}”.`, {
    field: 'name',
  })
}

/** Replaces them all: there are few, and they are always sent whole. */
export async function saveCategories({ db, emit }: Unit, categories: Category[]): Promise<void> {
  await db.deleteFrom('categories').execute()
  const rows = categories.map((category, position) => ({ ...category, position }))
  if (rows.length > 0) await db.insertInto('categories').values(rows).execute()
  emit({ kind: 'everyone' }, { type: 'categories.changed', payload: { categories } })
}
