import { useEventListener } from '@vueuse/core'
import { onScopeDispose, shallowReactive, watch } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { ServerEvent } from '../../protocol/contract'
import type { Failure } from '../../protocol/errors'
import type { Terminal } from '../../protocol/terminals'
import { onPush } from '../bridge/app'
import { failureOf, request } from '../bridge/commands'
import type { Emulator } from './emulator'
import { mayUseTerminal } from './offer'

type News = Extract<ServerEvent, { type: 'terminal.output' | 'terminal.changed' }>

export interface Watching {
  terminal: Terminal | null
  failure: Failure | null
  /** Whether the emulator shows a run, which it goes on doing after that has ended. */
  drawn: boolean
  ask: () => Promise<void>
}

/** Keeps an emulator in step with a channel's terminal, for as long as the component lives. */
export function useWatching(
  account: () => AccountView,
  channel_id: string,
  emulator: () => Emulator | undefined,
): Watching {
  const { id } = account()
  const watching = shallowReactive<Watching>({ terminal: null, failure: null, drawn: false, ask })
  /** Events can overtake the answer that they follow, and wait here for it. */
  let early: News[] | null = null
  let covered = Infinity

  function show(terminal: Terminal, picture?: string): void {
    const newRun = terminal.started_at !== watching.terminal?.started_at
    if (terminal.status === 'running') {
      if (newRun || picture !== undefined) emulator()?.redraw(terminal, picture ?? '')
      else emulator()?.resize(terminal)
      watching.drawn = true
    }
    watching.terminal = terminal
  }

  function apply({ type, payload }: News): void {
    if (payload.seq <= covered) return
    if (type === 'terminal.output') emulator()?.write(payload.data)
    else show(payload.terminal)
  }

  async function ask(): Promise<void> {
    const mine: News[] = (early = [])
    try {
      const { terminal, screen, seq } = await request(id, 'terminal.watch', { channel_id })
      if (early !== mine) return
      watching.failure = null
      covered = seq
      show(terminal, screen)
      mine.forEach(apply)
    } catch (error) {
      if (early !== mine) return
      covered = Infinity
      Object.assign(watching, { terminal: null, drawn: false, failure: failureOf(error) })
    }
    early = null
  }

  function leave(): void {
    early = null
    request(id, 'terminal.unwatch', { channel_id }).catch(() => undefined)
  }

  onPush((push) => {
    if (push.type !== 'passing' || push.account_id !== id) return
    const { event } = push
    if (event.type === 'terminal.switched') void ask()
    // Asking again either says why, or mends what another tab on the same socket has ended.
    if (event.type === 'terminal.unwatched' && event.payload.channel_id === channel_id) void ask()
    if (event.type !== 'terminal.output' && event.type !== 'terminal.changed') return
    if (event.payload.channel_id !== channel_id) return
    if (early) early.push(event)
    else apply(event)
  })

  function permitted(): boolean {
    const channel = account().channels[channel_id]
    return channel !== undefined && mayUseTerminal(account(), channel)
  }

  watch(
    [() => account().status.state === 'online', emulator, permitted],
    ([online, ready]) => online && ready && void ask(),
  )
  useEventListener('pagehide', leave)
  onScopeDispose(leave)

  return watching
}
