export type Figures = Record<string, number>

export interface Benchmark {
  measure(progress: (step: string) => void): Promise<Figures>
}

/** What `npm run bench` offers. Each is loaded only when it is run. */
export const benchmarks = new Map<string, () => Promise<Benchmark>>([
  ['history', () => import('./history')],
])
