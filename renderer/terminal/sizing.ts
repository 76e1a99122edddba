import { useDebounceFn, useResizeObserver } from '@vueuse/core'
import type { Ref } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Terminal } from '../../protocol/terminals'
import { request } from '../bridge/commands'
import type { Emulator, Size } from './emulator'

const SETTLE_MS = 200
const SMALLEST: Size = { columns: 10, rows: 2 }

export interface Sizing {
  /** The size that suits this panel, which from now on the terminal follows. */
  claim: () => Size | undefined
  fit: () => Promise<void>
  /** For each key. Fits the terminal if someone else has sized it since. */
  lead: () => void
}

function same(one: Size | undefined, other: Size): boolean {
  return one?.columns === other.columns && one.rows === other.rows
}

/** A terminal has one size for all. It follows the panel of whoever typed last. */
export function useSizing(
  account: () => AccountView,
  terminal: () => Terminal | null,
  emulator: () => Emulator | undefined,
  frame: Readonly<Ref<HTMLElement | null>>,
): Sizing {
  let claimed: Size | undefined
  let ledAt = -Infinity

  function claim(): Size | undefined {
    const room = emulator()?.room()
    if (!room) return undefined
    const { terminal_columns, terminal_rows } = account().limits
    claimed = {
      columns: Math.max(SMALLEST.columns, Math.min(room.columns, terminal_columns)),
      rows: Math.max(SMALLEST.rows, Math.min(room.rows, terminal_rows)),
    }
    return claimed
  }

  async function fit(): Promise<void> {
    const [now, size] = [terminal(), claim()]
    if (now?.status !== 'running' || !size || same(size, now)) return
    await request(account().id, 'terminal.resize', { channel_id: now.channel_id, ...size })
  }

  function leading(): boolean {
    const now = terminal()
    return now !== null && same(claimed, now)
  }

  /** Nobody asked for it, so a refusal is not worth a word. */
  function fitQuietly(): void {
    fit().catch(() => undefined)
  }

  function lead(): void {
    // Two who type at once must not pull it back and forth with each key.
    if (leading() || performance.now() - ledAt < 10 * SETTLE_MS) return
    ledAt = performance.now()
    fitQuietly()
  }

  const follow = useDebounceFn(() => leading() && fitQuietly(), SETTLE_MS)
  useResizeObserver(frame, () => void follow())

  return { claim, fit, lead }
}
