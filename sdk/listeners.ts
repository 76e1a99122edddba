import type { BotEvents } from './face'

type Listener = (payload: never) => unknown

/** A listener that throws or rejects is reported, and disturbs neither the others nor the line. */
export class Listeners {
  private readonly byName = new Map<keyof BotEvents, Set<Listener>>()
  /** What comes before `connect` has resolved waits until its caller could listen. */
  private early: (() => void)[] | null = []

  add(name: keyof BotEvents, listener: Listener): () => void {
    const listeners = this.byName.get(name) ?? new Set()
    this.byName.set(name, listeners.add(listener))
    return () => void listeners.delete(listener)
  }

  has(name: keyof BotEvents): boolean {
    return Boolean(this.byName.get(name)?.size)
  }

  emit<Name extends keyof BotEvents>(name: Name, payload: BotEvents[Name]): void {
    if (this.early) return void this.early.push(() => this.emit(name, payload))
    if (name === 'error' && !this.has(name)) return console.error(payload)
    for (const listener of [...(this.byName.get(name) ?? [])]) {
      new Promise((resolve) => resolve(listener(payload as never))).catch((error: unknown) =>
        name === 'error' ? console.error(error) : this.report(error),
      )
    }
  }

  readonly report = (error: unknown): void => {
    this.emit('error', error instanceof Error ? error : new Error(String(error)))
  }

  release(): void {
    const early = this.early ?? []
    this.early = null
    for (const emit of early) emit()
  }
}
