import { setTimeout as delay } from 'node:timers/promises'
import type { Limits } from '../../../../protocol/limits'
import type { Sandbox } from './launch'
import { measure } from './usage'

const ROUND_MS = 200
/** A sandbox that is ending cannot be measured either, and must not be taken for a fault. */
const BLIND_ROUNDS = 5

/** Watches what no rlimit can cap. Resolves with what was passed, or null once the sandbox ends. */
export async function guard(
  { root, exited }: Sandbox,
  limits: Limits,
): Promise<'memory' | 'cpu' | 'failed' | null> {
  const ended = new AbortController()
  void exited.then(() => ended.abort())
  let [blind, cpuMs, owedMs, at] = [0, 0, 0, performance.now()]
  for (;;) {
    await delay(ROUND_MS, null, { ref: false })
    const usage = await measure(root).catch(() => null)
    if (ended.signal.aborted) return null
    if (!usage) {
      if (++blind >= BLIND_ROUNDS) return 'failed'
      continue
    }
    if (usage.memoryBytes > limits.terminal_memory_bytes) return 'memory'

    const now = performance.now()
    const earnedMs = ((now - at) * limits.terminal_cpu_percent) / 100
    // The sum jumps when a process is reaped while it is being read, but one core gives no more.
    const usedMs = Math.min(Math.max(0, usage.cpuMs - cpuMs), now - at)
    owedMs = Math.max(0, owedMs + usedMs - earnedMs)
    if (owedMs > limits.terminal_cpu_burst_ms) return 'cpu'
    blind = 0
    cpuMs = usage.cpuMs
    at = now
  }
}
