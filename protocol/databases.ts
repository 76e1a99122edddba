import { z } from 'zod'
import { boundedCount, boundedList, boundedText, empty } from './fields'
import { method } from './method'

type Fields = Record<string, unknown>

/** Any text. As in SQL, names that differ only in the case of A to Z are the same. */
const name = boundedText('A name', 'database_name_characters').min(1)

// Zod's own records drop a key named __proto__, which is a column like any other.
const fields = z
  .unknown()
  .refine((value) => typeof value === 'object' && value !== null && !Array.isArray(value), {
    message: 'A record must be a JSON object.',
  })
  .meta({ type: 'object', additionalProperties: {} }) as z.ZodType<Fields, Fields>

const values = boundedList(z.unknown(), 'The number of values', 'database_arguments')
const keys = boundedList(name, 'The number of keys', 'database_columns').min(1)

const filter = z.union([
  z.object({ column: name, op: z.enum(['=', '!=']), value: z.unknown() }),
  z.object({
    column: name,
    op: z.enum(['<', '<=', '>', '>=']),
    /** A number matches only numbers, and a text only texts. */
    value: z.union([z.number(), z.string()]),
  }),
  z.object({ column: name, op: z.literal('like'), value: z.string() }),
  z.object({ column: name, op: z.literal('in'), value: values }),
])

const selection = z.object({
  table: name,
  /** Columns and the values that they must equal. A column that the table lacks is null. */
  where: fields.default({}),
  /** All of these must hold too. */
  filters: boundedList(filter, 'The number of filters', 'database_arguments').default([]),
})

const search = selection.extend({
  /** Then by `id`. */
  order_by: boundedList(
    z.object({ column: name, descending: z.boolean().default(false) }),
    'The number of columns',
    'database_columns',
  ).default([]),
})

const statement = z.object({
  /** In SQLite’s dialect. Several statements take effect together or not at all. */
  sql: boundedText('A query', 'database_sql_characters'),
  /** For the `?` of a single statement. */
  args: values.default([]),
})

/** Of the last statement. */
export const queryResult = z.object({
  columns: z.array(z.string()),
  /** A blob is `{"base64": …}`, and an integer beyond 2^53 is a string of digits. */
  rows: z.array(z.array(z.unknown())),
  /** Whether rows were left out, for `database_result_rows` or `database_result_bytes`. */
  more: z.boolean(),
  /** Rows that all the statements inserted, updated or deleted. */
  changes: z.int(),
})

export const databaseTable = z.object({
  name: z.string(),
  columns: z.array(z.string()),
  /** Null for a view. */
  rows: z.int().nullable(),
})

export type Filter = z.infer<typeof filter>
export type QueryResult = z.infer<typeof queryResult>
export type DatabaseTable = z.infer<typeof databaseTable>

/** A record comes back with every column of its table, and null where it has no value. */
export const databaseMethods = {
  /**
   * With `use_database`. Makes the table and the columns that are missing. A record without an `id`
   * is given one. Ids are whole numbers, or texts if the table’s first record brought a text.
   */
  'db.insert': method(z.object({ table: name, record: fields }), z.object({ record: fields })),
  /**
   * With `use_database`. Sets the other fields in every record whose `keys` equal those of `record`.
   * Gives the first of them, or null, and how many there were.
   */
  'db.update': method(
    z.object({ table: name, record: fields, keys: keys.default(['id']) }),
    z.object({ record: fields.nullable(), count: z.int() }),
  ),
  /** With `use_database`. As `db.update`, but inserts the record if none matches. */
  'db.upsert': method(
    z.object({ table: name, record: fields, keys: keys.default(['id']) }),
    z.object({ record: fields, inserted: z.boolean() }),
  ),
  /** With `use_database`. Deletes the records that match. It needs at least one criterion. */
  'db.delete': method(selection, z.object({ count: z.int() })),
  /** With `use_database`. The first record that matches, or null. */
  'db.get': method(search, z.object({ record: fields.nullable() })),
  /** With `use_database`. A table that does not exist has no records. */
  'db.find': method(
    search.extend({
      limit: boundedCount('The number of records', 'database_result_rows').optional(),
      offset: z.int().min(0).default(0),
    }),
    z.object({
      records: z.array(fields),
      /** Whether more records match. Raise `offset` by the number that came. */
      more: z.boolean(),
    }),
  ),
  /** With `use_database`. Runs SQL on the caller’s own database, as one transaction. */
  'db.query': method(statement, queryResult),
  /** With `use_database`. As `db.query`, but whatever would change anything is `forbidden`. */
  'db.read': method(statement, queryResult),
  /** With `use_database`. The caller’s tables and views, by name. */
  'db.tables': method(empty, z.object({ tables: z.array(databaseTable) })),
  /** With `use_database`. The size of the caller’s database, which is 0 until the first write. */
  'db.usage': method(empty, z.object({ used_bytes: z.number(), quota_bytes: z.number() })),
  /** With `use_database`. Stops the caller’s other requests, and deletes their whole database. */
  'db.erase': method(empty, empty),
}

export const databaseEvents = {}
