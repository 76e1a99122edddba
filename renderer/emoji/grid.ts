import type { Category, Emoji } from './catalogue'

export const COLUMNS = 9

export type SectionName = Category | 'recent' | 'results'

export interface Section {
  name: SectionName
  emoji: Emoji[]
}

/** A row without emoji is its section's heading. */
export interface Row {
  section: SectionName
  emoji: Emoji[]
}

export interface Cell {
  row: number
  column: number
}

export const FIRST_CELL: Cell = { row: 1, column: 0 }

export function layOut(sections: Section[]): Row[] {
  return sections.flatMap(({ name: section, emoji }) => {
    const rows = Array.from({ length: Math.ceil(emoji.length / COLUMNS) }, (_, row) => ({
      section,
      emoji: emoji.slice(row * COLUMNS, (row + 1) * COLUMNS),
    }))
    return rows.length ? [{ section, emoji: [] }, ...rows] : []
  })
}

/** Passes over headings, and stays put at either end. */
export function stepRow(rows: Row[], from: Cell, by: 1 | -1, column = from.column): Cell {
  const row = from.row + (rows[from.row + by]?.emoji.length === 0 ? 2 * by : by)
  const length = rows[row]?.emoji.length
  return length ? { row, column: Math.min(column, length - 1) } : from
}

export function stepColumn(rows: Row[], from: Cell, by: 1 | -1): Cell {
  const column = from.column + by
  if (rows[from.row]?.emoji[column]) return { row: from.row, column }
  return stepRow(rows, from, by, by > 0 ? 0 : COLUMNS)
}
