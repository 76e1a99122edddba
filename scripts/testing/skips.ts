/** CI has everything that the tests need, so a skip there means that something went unchecked. */
export function skipsAreFailures(): boolean {
  return process.env.CI === 'true'
}

export function describeSkips(names: string[]): string {
  return ['With CI=true a skipped test is a failure. Skipped:', ...names].join('\n  ')
}
