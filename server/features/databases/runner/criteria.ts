import type { Filter } from '../../../../protocol/databases'
import { quote, type Fields, type Table } from './table'
import { BOOLEAN, encode, type Stored } from './values'

export interface Clause {
  sql: string
  values: Stored[]
}

function joined(clauses: Clause[], word: 'and' | 'or'): Clause {
  if (clauses.length === 0) return { sql: word === 'and' ? '1' : '0', values: [] }
  return {
    sql: `(${clauses.map(({ sql }) => sql).join(` ${word} `)})`,
    values: clauses.flatMap(({ values }) => values),
  }
}

function equal(column: string, type: string, value: unknown): Clause {
  if (typeof value !== 'object' || value === null) {
    return { sql: `${column} is ?`, values: [encode(value, type)] }
  }
  // The order of an object's keys is kept, and so its bytes cannot be compared.
  return {
    sql: `case when json_valid(${column}, 8) then same_json(json(${column}), ?) else 0 end`,
    values: [JSON.stringify(value)],
  }
}

function clauseFor(table: Table, filter: Filter): Clause {
  const declared = table.typeOf(filter.column)
  const column = declared === undefined ? 'null' : quote(filter.column)
  const type = declared ?? ''
  switch (filter.op) {
    case '=':
      return equal(column, type, filter.value)
    case '!=': {
      const { sql, values } = equal(column, type, filter.value)
      return { sql: `not (${sql})`, values }
    }
    case 'in':
      return joined(
        filter.value.map((value) => equal(column, type, value)),
        'or',
      )
    default: {
      const kinds = typeof filter.value === 'string' ? "'text'" : "'integer', 'real'"
      // Beside booleans, texts and numbers are kept as JSONB.
      const plain =
        type === BOOLEAN
          ? `(case when json_valid(${column}, 8) and json_type(${column}) in (${kinds}) then ${column} ->> '$' end)`
          : column
      return {
        sql: `(typeof(${plain}) in (${kinds}) and ${plain} ${filter.op} ?)`,
        values: [encode(filter.value, '')],
      }
    }
  }
}

export function matching(table: Table, where: Fields, filters: Filter[] = []): Clause {
  const equalities = Object.entries(where).map(([column, value]): Filter => ({
    column,
    op: '=',
    value,
  }))
  return joined(
    [...equalities, ...filters].map((filter) => clauseFor(table, filter)),
    'and',
  )
}

export function ordering(table: Table, order: { column: string; descending: boolean }[]): string {
  const terms = [...order, { column: 'id', descending: false }]
    .filter(({ column }) => table.typeOf(column) !== undefined)
    .map(({ column, descending }) => `${quote(column)} ${descending ? 'desc' : 'asc'}`)
  return terms.length > 0 ? `order by ${terms.join(', ')}` : ''
}
