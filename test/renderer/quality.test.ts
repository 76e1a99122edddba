import { expect, it } from 'vitest'
import { judge, read } from '../../renderer/voice/quality'

const report = (local, packetsReceived, packetsLost) =>
  new Map(
    Object.entries({
      transport: { type: 'transport', selectedCandidatePairId: 'pair' },
      pair: { type: 'candidate-pair', localCandidateId: 'local', currentRoundTripTime: 0.04 },
      local: { type: 'local-candidate', ...local },
      voice: { type: 'inbound-rtp', kind: 'audio', packetsReceived, packetsLost },
      camera: { type: 'inbound-rtp', kind: 'video', packetsReceived: 1, packetsLost: 999 },
    }),
  )

it('has no figures before a route is chosen', () => {
  expect([read(new Map()), judge([])]).toEqual([null, null])
})

it('judges by the sound lost since the last reading, on the worst connection', () => {
  const host = { candidateType: 'host' }
  const mended = { before: read(report(host, 100, 50))!, now: read(report(host, 200, 49))! }
  expect(judge([mended])).toEqual({ roundTripMs: 40, loss: 0, relayed: false, grade: 'good' })
  const lossy = { now: read(report({ candidateType: 'prflx', relayProtocol: 'tcp' }, 80, 20))! }
  expect(judge([mended, lossy])).toMatchObject({ loss: 0.2, relayed: true, grade: 'poor' })
})
