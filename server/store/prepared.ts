import type { Compilable, CompiledQuery } from 'kysely'
import type { Db } from './tables'

class Slot {
  constructor(readonly name: string) {}
}

/**
 * For a query on a busy path: building and compiling it costs more than running it. `build` runs
 * once, on stand-ins for the values, so it may only pass them on and never look at them.
 */
export function prepared<Values extends object, Row>(
  build: (db: Db, values: Values) => Compilable<Row>,
): (db: Db, values: Values) => Promise<Row[]> {
  const known = new WeakMap<Db, CompiledQuery<Row>>()
  return async (db, values) => {
    let query = known.get(db)
    if (!query) {
      const slots = Object.fromEntries(Object.keys(values).map((name) => [name, new Slot(name)]))
      query = build(db, slots as Values).compile()
      known.set(db, query)
    }
    const parameters = query.parameters.map((one) =>
      one instanceof Slot ? values[one.name as keyof Values] : one,
    )
    return (await db.executeQuery<Row>({ ...query, parameters })).rows
  }
}
