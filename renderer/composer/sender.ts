/** Delivers items one at a time. When one fails, it and all behind it are given back, in order. */
export function createSender<Item>(
  deliver: (item: Item) => Promise<void>,
  giveBack: (items: Item[], error: unknown) => void,
): (item: Item) => void {
  const waiting: Item[] = []

  async function drain(): Promise<void> {
    try {
      for (let item = waiting[0]; item !== undefined; item = waiting[0]) {
        await deliver(item)
        waiting.shift()
      }
    } catch (error) {
      giveBack(waiting.splice(0), error)
    }
  }

  return (item) => {
    if (waiting.push(item) === 1) void drain()
  }
}
