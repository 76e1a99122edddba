import type { Reporter, TestModule } from 'vitest/node'
import { describeSkips } from './skips'

export default class SkipReporter implements Reporter {
  onTestRunEnd(modules: readonly TestModule[]): void {
    const skipped = modules.flatMap((module) => [...module.children.allTests('skipped')])
    if (skipped.length === 0) return
    console.error(describeSkips(skipped.map((test) => test.fullName)))
    process.exitCode = 1
  }
}
