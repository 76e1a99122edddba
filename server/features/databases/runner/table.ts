import { beyond, Refusal } from './refusals'
import type { Session } from './session'
import { BOOLEAN, encode, type Stored } from './values'

export type Fields = Record<string, unknown>

export function quote(name: string): string {
  return `"${name.replaceAll('"', '""')}"`
}

/** SQLite ignores the case of these letters only. */
export function foldName(name: string): string {
  return name.replace(/[A-Z]+/g, (letters) => letters.toLowerCase())
}

export function fieldOf(record: Fields, name: string): unknown {
  return Object.entries(record).find(([key]) => foldName(key) === foldName(name))?.[1]
}

/** The name and the declared type of each. */
export function columnsOf(session: Session, table: string): [string, string][] {
  return session
    .all(`pragma main.table_xinfo(${quote(table)})`)
    .map(([, name, type]) => [String(name), String(type).toUpperCase()])
}

function invalid(message: string, field = 'record'): Refusal {
  return new Refusal('invalid_request', message, { field })
}

/** A table as records see it. It need not exist yet. */
export class Table {
  readonly sql: string
  /** The declared types, by folded name. */
  private readonly types = new Map<string, string>()

  constructor(
    private readonly session: Session,
    private readonly name: string,
  ) {
    this.sql = `main.${quote(name)}`
    const known =
      "select 1 from sqlite_schema where type in ('table', 'view') and name = ? collate nocase"
    if (session.all(known, [name]).length === 0) return
    for (const [column, type] of columnsOf(session, name)) this.types.set(foldName(column), type)
  }

  get exists(): boolean {
    return this.types.size > 0
  }

  typeOf(column: string): string | undefined {
    return this.types.get(foldName(column))
  }

  /** Makes the table and columns that a record needs, and gives its columns and values for SQL. */
  admit(record: Fields): { columns: string[]; values: Stored[] } {
    // A null id asks for a new one, or leaves the old.
    const fields = Object.entries(record).filter(
      ([key, value]) => value !== null || foldName(key) !== 'id',
    )
    this.checkNames(fields.map(([name]) => name))
    const id = fieldOf(record, 'id') ?? null
    const additions = this.exists ? [] : [this.idColumn(id)]
    const fresh = additions.length > 0
    for (const [name, value] of fields) {
      if (this.typeOf(name) !== undefined) continue
      // With no type, SQLite converts nothing.
      const type = typeof value === 'boolean' ? BOOLEAN : ''
      this.types.set(foldName(name), type)
      additions.push(`${quote(name)} ${type}`)
    }
    this.checkId(id)
    if (fresh) this.session.run(`create table ${this.sql} (${additions.join(', ')})`)
    else for (const one of additions) this.session.run(`alter table ${this.sql} add column ${one}`)
    return {
      columns: fields.map(([name]) => quote(name)),
      values: fields.map(([name, value]) => encode(value, this.typeOf(name)!)),
    }
  }

  private idColumn(id: unknown): string {
    if (foldName(this.name).startsWith('sqlite_')) {
      throw invalid('SQLite keeps names that begin with sqlite_ for itself.', 'table')
    }
    this.types.set('id', typeof id === 'string' ? 'TEXT' : 'INTEGER')
    return typeof id === 'string'
      ? 'id TEXT primary key not null default (lower(hex(randomblob(16))))'
      : 'id INTEGER primary key autoincrement'
  }

  private checkId(id: unknown): void {
    if (id === null) return
    if (this.typeOf('id') === 'INTEGER' && !Number.isSafeInteger(id)) {
      throw invalid('The ids of this table are whole numbers.')
    }
    if (this.typeOf('id') === 'TEXT' && typeof id !== 'string')
      throw invalid('The ids of this table are texts.')
  }

  private checkNames(names: string[]): void {
    const { bounds } = this.session
    if (names.some((name) => [...name].length > bounds.database_name_characters)) {
      throw beyond(bounds, 'database_name_characters', 'A name can be at most # characters long.')
    }
    if (names.some((name) => /^$|[\0\p{Surrogate}]/u.test(name))) {
      throw invalid(
        'A column’s name cannot be empty, or contain a NUL or half of a surrogate pair.',
      )
    }
    if (new Set(names.map(foldName)).size < names.length) {
      throw invalid('Names that differ only in case are the same column.')
    }
  }
}
