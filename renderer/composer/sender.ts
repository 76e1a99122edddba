/** Delivers texts one at a time. When one fails, it and all behind it are given back, in order. */
export function createSender(
  deliver: (text: string) => Promise<void>,
  giveBack: (texts: string[], error: unknown) => void,
): (text: string) => void {
  const waiting: string[] = []

  async function drain(): Promise<void> {
    try {
      for (let text = waiting[0]; text !== undefined; text = waiting[0]) {
        await deliver(text)
        waiting.shift()
      }
    } catch (error) {
      giveBack(waiting.splice(0), error)
    }
  }

  return (text) => {
    if (waiting.push(text) === 1) void drain()
  }
}
