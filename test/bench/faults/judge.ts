export interface Written {
  /** Unique, and carried by the message itself. */
  label: string
  author: string
  /** `unsure`: the client was killed before it could say whether its outbox had taken it. */
  fate: 'accepted' | 'refused' | 'unsure'
}

export interface Verdict {
  lost: number
  duplicated: number
  reordered: number
}

/** How many come after one of a higher rank. */
function overtaken(ranks: number[]): number {
  let highest = -1
  return ranks.filter((rank) => rank < (highest = Math.max(highest, rank))).length
}

function ranksIn(order: string[], labels: string[]): number[] {
  const ranks = new Map(order.map((label, rank) => [label, rank]))
  return labels.flatMap((label) => ranks.get(label) ?? [])
}

/**
 * Judges one conversation: what was written to it, in order, against the labels in the server's
 * history and in each client's. A flaw counts once for each history that has it.
 */
export function judge(written: Written[], atServer: string[], atClients: string[][]): Verdict {
  const histories = [atServer, ...atClients]
  const seen = new Set(histories.flat())
  // An unsure message may be nowhere, but once anyone has it, everyone must.
  const owed = written.filter(
    ({ label, fate }) => fate === 'accepted' || (fate === 'unsure' && seen.has(label)),
  )
  const byAuthor = [...new Set(owed.map(({ author }) => author))].map((name) =>
    owed.filter(({ author }) => author === name).map(({ label }) => label),
  )

  const verdict: Verdict = { lost: 0, duplicated: 0, reordered: 0 }
  for (const history of histories) {
    const held = new Set(history)
    const found = owed.filter(({ label }) => held.has(label)).length
    verdict.lost += owed.length - found
    // A refused message that arrives all the same is one too many: its author will write it again.
    verdict.duplicated += history.length - found
    // The server must keep each author's order, and every client the server's.
    const orders = history === atServer ? byAuthor : [[...new Set(atServer)]]
    for (const order of orders) verdict.reordered += overtaken(ranksIn(order, [...held]))
  }
  return verdict
}
