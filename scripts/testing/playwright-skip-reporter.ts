import type { FullResult, Reporter, TestCase, TestResult } from '@playwright/test/reporter'
import { describeSkips } from './skips'

export default class SkipReporter implements Reporter {
  private readonly skipped: string[] = []

  onTestEnd(test: TestCase, result: TestResult): void {
    if (result.status === 'skipped') this.skipped.push(test.title)
  }

  onEnd({ status }: FullResult): Promise<Pick<FullResult, 'status'>> {
    if (status !== 'passed' || this.skipped.length === 0) return Promise.resolve({ status })
    console.error(describeSkips(this.skipped))
    return Promise.resolve({ status: 'failed' })
  }
}
