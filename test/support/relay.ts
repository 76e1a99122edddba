import { once } from 'node:events'
import { connect, createServer } from 'node:net'

/** A TCP relay on loopback that stands in for the network between a client and its server. */
export async function openRelay(serverPort) {
  const pairs = new Set()
  const state = { up: true, replies: true, budget: Infinity, tapped: null }

  const server = createServer((client) => {
    client.on('error', () => {})
    if (!state.up) return client.destroy()
    const upstream = connect(serverPort, '127.0.0.1').on('error', () => {})
    const pair = { client, upstream, stalled: false, sent: 0 }
    pairs.add(pair)
    client.on('data', (chunk) => {
      if ((pair.sent += chunk.length) > state.budget) pair.stalled = true
      if (!pair.stalled) upstream.write(chunk)
    })
    upstream.on('data', (chunk) => pair.stalled || !state.replies || client.write(chunk))
    for (const end of [client, upstream]) end.on('data', (chunk) => state.tapped?.push(chunk))
    client.on('close', () => (pairs.delete(pair), upstream.destroy()))
    upstream.on('close', () => pair.stalled || client.end())
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')

  function cut() {
    for (const { client } of pairs) client.destroy()
    Object.assign(state, { replies: true, budget: Infinity })
  }

  return {
    port: server.address().port,
    /** Breaks the open connections. New ones work. */
    cut,
    /** Open connections go silent without closing, as after sleep. */
    stall: () => pairs.forEach((pair) => (pair.stalled = true)),
    /** Until the next cut, a connection goes silent once it has sent this much. */
    stallAfter: (bytes) => (state.budget = bytes),
    stalled: () => [...pairs].filter((pair) => pair.stalled).length,
    /** Requests still arrive, but their replies are lost until the next cut. */
    loseReplies: () => (state.replies = false),
    /** Gives the list to which all that passes is added from now on. */
    tap: () => (state.tapped = []),
    down: () => ((state.up = false), cut()),
    up: () => (state.up = true),
    close: () => (cut(), void server.close()),
  }
}

/** A relay that closes with the Vitest test that starts it. */
export async function startRelay(serverPort) {
  // Imported late, since the end-to-end specs load this file under another runner.
  const { onTestFinished } = await import('vitest')
  const relay = await openRelay(serverPort)
  onTestFinished(relay.close)
  return relay
}
