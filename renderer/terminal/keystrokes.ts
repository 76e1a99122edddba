const PIECE_CHARACTERS = 4096
/** Key repeat must not use up the socket's allowance of requests. */
const PAUSE_MS = 30
const MOST_WAITING = 256 * 1024

/** Sends what is typed in order, one request at a time. After a failure the rest is dropped. */
export class Keystrokes {
  private waiting = ''
  private sending = false

  constructor(
    private readonly send: (content: string) => Promise<unknown>,
    private readonly failed: (error: unknown) => void,
  ) {}

  /** False if it is too much. */
  add(data: string): boolean {
    if (this.waiting.length + data.length > MOST_WAITING) return false
    this.waiting += data
    if (!this.sending) void this.drain()
    return true
  }

  private async drain(): Promise<void> {
    this.sending = true
    try {
      while (this.waiting) {
        const piece = this.waiting.slice(0, PIECE_CHARACTERS).replace(/(?<!^)\p{Surrogate}$/u, '')
        this.waiting = this.waiting.slice(piece.length)
        await Promise.all([this.send(piece), new Promise((done) => setTimeout(done, PAUSE_MS))])
      }
    } catch (error) {
      this.waiting = ''
      this.failed(error)
    }
    this.sending = false
  }
}

/** What a key gives with Ctrl held, for keyboards that have none. */
export function withControl(data: string): string {
  return /^[@-_a-z]$/.test(data) ? String.fromCharCode(data.charCodeAt(0) & 0x1f) : data
}
