// The part of the voice benchmark that runs on a desk. What it starts ends with the desk.
import { writeFileSync } from 'node:fs'
import { loadavg } from 'node:os'
import { join } from 'node:path'
import { barePair } from './voice-bare'
import { startDevices, withLoss } from './voice-devices'
import { concealmentOf, costOf, delayOf, median } from './voice-figures'
import { parlorPair } from './voice-parlor'
import { attachProbe, clickedAt, firstSound, reception } from './voice-probe'

const LOSS_PERCENT = 10
const SECONDS = { ringing: 0.7, settling: 1.5, delay: 3.3, adapting: 1, loss: 3 }
const RATIOS = { delay: 'delay_ms', setup: 'setup_ms', concealed: 'concealed' }

const [folder, planned] = process.argv.slice(2)
const { calls, only, pages } = JSON.parse(planned)
const round = (value) => Number(value.toFixed(4))

/** A call that has stalled has no one delay while it catches up, so it is listened to for longer. */
async function measureDelay(listener, devices, recordings = 3) {
  const before = await reception(listener)
  const recording = await devices.record(SECONDS.delay)
  const cost = costOf(before, await reception(listener))
  try {
    return { ...cost, delay_ms: delayOf(recording) }
  } catch (error) {
    if (recordings === 1) throw error
    console.error(`${error.message} Listening again.`)
    return measureDelay(listener, devices, recordings - 1)
  }
}

async function measureCall({ listener, talker, ring, hangUp }, devices) {
  devices.reset()
  devices.say('unbroken')
  await ring()
  const accept = talker.getByRole('button', { name: 'Accept', exact: true })
  await accept.waitFor()
  await devices.record(SECONDS.ringing)
  const [heardAt] = await Promise.all([firstSound(listener), accept.click()])
  const call = { setup_ms: heardAt - (await clickedAt(talker)) }

  if (only.includes('delay')) {
    devices.say('natural')
    await devices.record(SECONDS.settling)
    Object.assign(call, await measureDelay(listener, devices))
  }
  if (only.includes('concealed')) {
    devices.say('unbroken')
    await withLoss(LOSS_PERCENT, async () => {
      await devices.record(SECONDS.adapting)
      const before = await reception(listener)
      await devices.record(SECONDS.loss)
      Object.assign(call, concealmentOf(before, await reception(listener)))
    })
  }
  await hangUp()
  return call
}

async function measureCalls() {
  const devices = await startDevices(folder)
  const subject = pages ? 'tuned' : 'parlor'
  const pairs = {
    bare: await barePair(join(folder, 'bare'), false),
    [subject]: await (pages ? barePair(join(folder, 'tuned'), true) : parlorPair(folder)),
  }
  for (const { listener, talker } of Object.values(pairs)) {
    await Promise.all([listener, talker].map(attachProbe))
  }

  const results = { bare: [], [subject]: [] }
  for (let turn = 1; turn <= calls; turn++) {
    // They take turns, and turns at going first, so that a busy moment slows both alike.
    for (const side of turn % 2 ? ['bare', subject] : [subject, 'bare']) {
      const call = await measureCall(pairs[side], devices)
      results[side].push(call)
      const told = Object.entries(call).map(([key, value]) => `${key} ${+value.toPrecision(3)}`)
      console.error(`Call ${turn} of ${calls}, ${side}: ${told.join(', ')}`)
    }
  }
  for (const pair of Object.values(pairs)) await pair.close()

  const middle = (side, key) => median(results[side].map((call) => call[key]))
  const figures = {}
  for (const [part, key] of Object.entries(RATIOS)) {
    if (only.includes(part)) figures[`${part}_ratio`] = middle(subject, key) / middle('bare', key)
  }
  for (const key of Object.keys(results.bare[0])) {
    for (const side of [subject, 'bare']) figures[`${side}_${key}`] = middle(side, key)
  }
  return { ...figures, calls, load_average: loadavg()[0] }
}

const figures = only.some((part) => part in RATIOS) ? await measureCalls() : {}
if (only.includes('room')) {
  console.error('Filling a voice channel…')
  Object.assign(figures, await (await import('./room')).measureRoom())
}
const rounded = Object.entries(figures).map(([key, value]) => {
  if (!Number.isFinite(value)) throw new Error(`${key} could not be measured.`)
  return [key, round(value)]
})
writeFileSync(join(folder, 'figures.json'), JSON.stringify(Object.fromEntries(rounded)))
process.exit(0)
