export interface Lane {
  name: string
  /** The arguments that make Playwright choose this lane's tests. */
  selection: string[]
}

export interface Spec {
  path: string
  source: string
}

/** In the title of a test that judges sound, pictures or pauses as they happen. */
export const REALTIME = '@realtime'

const FEWEST_SHARDS = 2
const MOST_SHARDS = 4

/** A test's length foretells its time well enough, and needs no table that could grow stale. */
function weigh({ source }: Spec): number {
  const tests = source.split(/^(?=test\()/m)
  return tests.filter((test) => !test.includes(REALTIME)).join('').length
}

/**
 * Parts the end-to-end tests into lanes that run at once. Real-time tests mostly wait, but would
 * spoil each other's measurements, so they share a lane. Each other lane keeps about one core busy.
 */
export function lanesFor(specs: Spec[], cores: number): Lane[] {
  const count = Math.min(Math.max(cores, FEWEST_SHARDS), MOST_SHARDS, specs.length)
  const shards = Array.from({ length: count }, () => ({ weight: 0, paths: [] as string[] }))
  for (const spec of [...specs].sort((one, other) => weigh(other) - weigh(one))) {
    const lightest = shards.reduce((best, shard) => (shard.weight < best.weight ? shard : best))
    lightest.weight += weigh(spec)
    lightest.paths.push(spec.path)
  }
  return [
    { name: 'realtime', selection: ['--grep', REALTIME] },
    ...shards.map(({ paths }, index) => ({
      name: `shard-${index + 1}`,
      selection: ['--grep-invert', REALTIME, ...paths],
    })),
  ]
}
