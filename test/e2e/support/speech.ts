import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'

const RATE = 48_000
/** Loudness is compared in steps of 20 ms. */
const STEP = 960

function loudness(samples) {
  return Array.from({ length: Math.floor(samples.length / STEP) }, (_, step) => {
    const part = samples.slice(step * STEP, (step + 1) * STEP)
    return Math.sqrt(part.reduce((sum, sample) => sum + sample * sample, 0) / STEP)
  })
}

/** Writes `text` as a WAV file that Chromium can loop as a microphone. */
export function synthesise(file, text, voice) {
  execFileSync('espeak-ng', ['-v', voice, '-s', '140', '-w', `${file}.spoken.wav`, text])
  const format = ['-r', String(RATE), '-c', '1', '-b', '16']
  execFileSync('sox', ['-V1', `${file}.spoken.wav`, ...format, file, 'gain', '-n', '-6'])
  const bytes = new Uint8Array(readFileSync(file).subarray(44))
  const samples = Array.from(new Int16Array(bytes.buffer), (sample) => sample / 32768)
  return { file, loudness: loudness(samples) }
}

/** Records the loudness of what a page is playing from the other side of its call, or one user. */
export async function listen(page, seconds, userId) {
  const encoded = await page.evaluate(
    async ({ rate, count, whose }) => {
      const speaker = document.querySelector(`audio[data-remote-voice]${whose}`)
      if (speaker.paused || speaker.muted) throw new Error('The other side is not being played')
      const [track] = speaker.srcObject.getAudioTracks()
      // Unlike WebAudio this needs no output device, and loses nothing when the page is busy.
      const processor = new MediaStreamTrackProcessor({ track, maxBufferSize: 1000 })
      const reader = processor.readable.getReader()
      const heard = []
      for (let length = 0; length < count;) {
        const { value } = await reader.read()
        if (value.sampleRate !== rate) continue
        const part = new Float32Array(value.numberOfFrames)
        value.copyTo(part, { planeIndex: 0, format: 'f32-planar' })
        value.close()
        heard.push(part)
        length += part.length
      }
      await reader.cancel()
      // Handed over as one string: a list of numbers would keep the page busy in mid-call.
      const file = new FileReader()
      file.readAsDataURL(new Blob(heard))
      await new Promise((done) => (file.onloadend = done))
      return file.result.split(',')[1]
    },
    { rate: RATE, count: seconds * RATE, whose: userId ? `[data-user="${userId}"]` : '' },
  )
  return loudness(new Float32Array(new Uint8Array(Buffer.from(encoded, 'base64')).buffer))
}

export function correlation(one, other) {
  const centre = (values) => {
    const mean = values.reduce((sum, value) => sum + value, 0) / values.length
    return values.map((value) => value - mean)
  }
  const dot = (a, b) => a.reduce((sum, value, index) => sum + value * b[index], 0)
  const [a, b] = [centre(one), centre(other)]
  return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b)) || 0
}

/** How well what was heard matches the looped speech, at the best alignment: from 0 to 1. */
export function likeness(heard, { loudness: spoken }) {
  const from = (start) => heard.map((_, step) => spoken[(start + step) % spoken.length])
  return Math.max(...spoken.map((_, start) => correlation(heard, from(start))))
}

/**
 * While several talk at once, the echo canceller holds a microphone back for some ten seconds, until
 * it has learnt that there is no echo, and begins anew when the machine stalls. These have none.
 */
export async function wearHeadphones(...apps) {
  const change = () => window.parlor.send('settings.update', { echo_cancellation: false })
  for (const { page } of apps) await page.evaluate(change)
}
