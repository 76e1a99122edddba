import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { networkInterfaces } from 'node:os'
import { join } from 'node:path'
import { expect } from '@playwright/test'
import { synthesise } from '../e2e/support/speech'
import { RATE } from './voice-figures'

const TEXT =
  'We could meet at the library on Thursday, bring the second book, and talk about the ending. ' +
  'Nobody guessed that the gardener had kept the letters, or why he never posted them.'

const mono = 'channels=1 channel_map=mono remix=no'
/** Mouth and ear are the two channels of one device, so that one recording holds both, aligned. */
const DEVICES = [
  'native-protocol-unix',
  `null-sink sink_name=line rate=${RATE} channels=2 norewinds=1`,
  `null-sink sink_name=spare rate=${RATE} channels=2 norewinds=1`,
  `remap-sink sink_name=mouth master=line master_channel_map=front-left ${mono}`,
  `remap-sink sink_name=ear master=line master_channel_map=front-right ${mono}`,
  `remap-sink sink_name=unheard master=spare master_channel_map=front-right ${mono}`,
  `remap-source source_name=microphone master=line.monitor master_channel_map=front-left ${mono}`,
  `remap-source source_name=hush master=spare.monitor master_channel_map=front-left ${mono}`,
]

/** Neither side's speaker reaches its microphone, so the echo canceller has nothing to remove. */
export const TALKER = { PULSE_SOURCE: 'microphone', PULSE_SINK: 'unheard' }
export const LISTENER = { PULSE_SOURCE: 'hush', PULSE_SINK: 'ear' }

const run = (program, ...args) => execFileSync(program, args, { stdio: 'pipe' })

/** Real speech, since a noise suppressor removes tones and clicks. */
function writeSpeech(folder) {
  const { file } = synthesise(join(folder, 'spoken.wav'), TEXT, 'en')
  const files = { natural: join(folder, 'natural.wav'), unbroken: join(folder, 'unbroken.wav') }
  const withoutPauses = ['silence', '1', '0.005', '2%', '-1', '0.005', '2%']
  run('sox', file, files.natural, 'repeat', '3')
  run('sox', file, files.unbroken, ...withoutPauses, 'repeat', '5')
  return files
}

/** A sound server of the desk's own. It ends with the desk. */
export async function startDevices(folder) {
  const speech = writeSpeech(folder)
  const script = join(folder, 'devices.pa')
  writeFileSync(script, DEVICES.map((device) => `load-module module-${device}\n`).join(''))
  const env = { ...process.env, HOME: folder, XDG_CONFIG_HOME: folder }
  spawn('pulseaudio', ['-n', '-F', script, '--exit-idle-time=-1'], { env, stdio: 'ignore' })
  process.env.PULSE_SERVER = `unix:${process.env.XDG_RUNTIME_DIR}/pulse/native`
  await expect(() => run('pactl', 'set-default-source', 'hush')).toPass({ timeout: 20_000 })

  // It never stops, because a device's latency follows that of its most demanding client.
  const format = ['--raw', '--format=s16le', `--rate=${RATE}`, '--channels=2', '--latency-msec=10']
  const recorder = spawn('parec', ['--device=line.monitor', ...format]).stdout.resume()
  let player

  return {
    /** Gain control turns the microphone up and down, and the next call would inherit that. */
    reset: () => run('pactl', 'set-source-volume', 'microphone', '100%'),
    say(manner) {
      player?.kill()
      player = spawn('paplay', ['--device=mouth', '--latency-msec=200', speech[manner]])
    },
    async record(seconds) {
      const chunks = []
      let size = 0
      const keep = (chunk) => (size += chunks[chunks.push(chunk) - 1].length)
      recorder.on('data', keep)
      const signal = AbortSignal.timeout(seconds * 1000 + 10_000)
      while (size < seconds * RATE * 4) await once(recorder, 'data', { signal })
      recorder.off('data', keep)
      return new Int16Array(new Uint8Array(Buffer.concat(chunks)).buffer)
    },
  }
}

/** Drops a share of all UDP packets at random, for as long as `during` takes. */
export async function withLoss(percent, during) {
  if (!networkInterfaces().desk0) throw new Error('Packets are dropped on a desk only.')
  const rule = `meta l4proto udp numgen random mod 100 < ${percent} drop`
  const table = `table inet loss { chain in { type filter hook input priority 0; ${rule}; }; }`
  run('nft', table)
  try {
    return await during()
  } finally {
    run('nft', 'delete table inet loss')
  }
}
