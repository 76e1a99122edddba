import type { ColumnDataType, ColumnDefinitionBuilder as Column } from 'kysely'
import type { Db } from '../tables'

export const key = (column: Column): Column => column.primaryKey().notNull()
export const required = (column: Column): Column => column.notNull()
export const unique = (column: Column): Column => column.notNull().unique()
export const partOf =
  (table: string) =>
  (column: Column): Column =>
    column.notNull().references(`${table}.id`).onDelete('cascade')

/** A column with a default cannot be null. */
export type NewColumn = [
  table: string,
  name: string,
  type: ColumnDataType,
  fallback?: string | number,
]

export async function addColumns({ schema }: Db, columns: NewColumn[]): Promise<void> {
  for (const [table, name, type, fallback] of columns) {
    await schema
      .alterTable(table)
      .addColumn(name, type, (column) =>
        fallback === undefined ? column : column.notNull().defaultTo(fallback),
      )
      .execute()
  }
}
