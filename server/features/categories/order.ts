import type { ChannelRow } from '../../store/tables'

type Placed = Pick<ChannelRow, 'id' | 'name' | 'permanent' | 'position'>

const names = new Intl.Collator()

export function inOrder<Row extends Placed>(rows: Row[]): Row[] {
  const place = ({ position }: Row): number => position ?? Number.MAX_SAFE_INTEGER
  return [...rows].sort(
    (a, b) => place(a) - place(b) || b.permanent - a.permanent || names.compare(a.name, b.name),
  )
}

/**
 * The positions that put `moved` at `index` among its ordered `siblings`. Everyone is told of each
 * channel that changes, so the others keep theirs where they can.
 */
export function positionsFor(
  siblings: Placed[],
  moved: Placed,
  index: number,
): Map<string, number> {
  const positions = new Map<string, number>()
  let last = 0
  const settle = ({ id, position }: Placed): void => {
    last = position !== null && position > last ? position : last + 1
    if (last !== position) positions.set(id, last)
  }
  siblings.slice(0, index).forEach(settle)
  const between = (last + (siblings[index]?.position ?? last)) / 2
  last = between > last ? between : last + 1
  positions.set(moved.id, last)
  siblings
    .slice(index)
    .filter(({ position }) => position !== null)
    .forEach(settle)
  return positions
}
