/** Notes the page's connection and its latest click. The app and the bare page get the same. */
export function attachProbe(page) {
  return page.evaluate(() => {
    const { prototype } = RTCPeerConnection
    const { setRemoteDescription } = prototype
    prototype.setRemoteDescription = function (...args) {
      window.probed = this
      return setRemoteDescription.apply(this, args)
    }
    addEventListener(
      'click',
      (event) => (window.clickedAt = Date.now() - (performance.now() - event.timeStamp)),
      true,
    )
  })
}

export const clickedAt = (page) => page.evaluate(() => window.clickedAt)

/** The time at which the other side's voice first comes out of a playing element. */
export function firstSound(page) {
  return page.evaluate(async () => {
    const AUDIBLE = 0.02
    const deadline = Date.now() + 15_000
    const soon = (ms) => new Promise((resolve) => setTimeout(resolve, ms))
    while (Date.now() < deadline) {
      const speaker = document.querySelector('audio[data-remote-voice]')
      const stream = speaker?.srcObject
      const [track] = stream?.getAudioTracks() ?? []
      if (track?.readyState !== 'live' || speaker.paused || speaker.muted) {
        await soon(4)
        continue
      }
      const reader = new MediaStreamTrackProcessor({ track }).readable.getReader()
      const late = soon(deadline - Date.now()).then(() => ({}))
      let heardAt = null
      while (heardAt === null && speaker.srcObject === stream) {
        const { value } = await Promise.race([reader.read(), late])
        if (!value) break
        const samples = new Float32Array(value.numberOfFrames)
        value.copyTo(samples, { planeIndex: 0, format: 'f32-planar' })
        value.close()
        if (samples.some((sample) => sample > AUDIBLE)) heardAt = Date.now()
      }
      void reader.cancel()
      if (heardAt !== null) return heardAt
    }
    throw new Error('The call stayed silent.')
  })
}

export function reception(page) {
  return page.evaluate(async () =>
    [...(await window.probed.getStats()).values()].find(
      ({ type, kind }) => type === 'inbound-rtp' && kind === 'audio',
    ),
  )
}
