import { execFile, execFileSync, spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { expect } from '@playwright/test'

/** A real sound server of the test's own, whose devices can be plugged in and pulled out. */
export async function startPulse(folder) {
  const socket = join(folder, 'pulse.socket')
  const address = { PULSE_SERVER: `unix:${socket}` }
  const env = {
    ...process.env,
    ...address,
    HOME: folder,
    PULSE_RUNTIME_PATH: join(folder, 'pulse'),
  }
  const listen = `module-native-protocol-unix auth-anonymous=1 socket=${socket}`
  const flags = ['-n', '--exit-idle-time=-1', '--realtime=no', '--high-priority=no', '-L', listen]
  const daemon = spawn('pulseaudio', flags, { env, stdio: 'ignore' })
  const exited = once(daemon, 'exit')
  await expect.poll(() => spawnSync('pactl', ['info'], { env }).status).toBe(0)

  const pactl = (...args) => execFileSync('pactl', args, { env, encoding: 'utf8' }).trim()
  const modules = new Map()
  const players = new Map()
  const sink = (name) =>
    pactl(
      'load-module',
      'module-null-sink',
      `sink_name=${name}`,
      'rate=48000',
      'norewinds=1',
      `sink_properties=device.description=${name}`,
    )

  return {
    env: address,
    plugSpeaker: (name) => modules.set(name, sink(name)),
    /** A room is what a microphone stands in. */
    addRoom: sink,
    plugMicrophone: (name, room) =>
      modules.set(
        name,
        pactl(
          'load-module',
          'module-remap-source',
          `source_name=${name}`,
          `master=${room}.monitor`,
          `source_properties=device.description=${name}`,
        ),
      ),
    unplug: (name) => pactl('unload-module', modules.get(name)),
    prefer: (microphone, speaker) => {
      pactl('set-default-source', microphone)
      pactl('set-default-sink', speaker)
    },
    /** How many streams are being recorded by applications. */
    recordings: () => pactl('list', 'short', 'source-outputs').split('protocol-native').length - 1,
    play(room, file) {
      players.get(room)?.kill()
      players.set(
        room,
        spawn('paplay', ['-d', room, '--latency-msec=100', file], { env, stdio: 'ignore' }),
      )
    },
    /** The amplitude that comes out of a speaker over the next half second. */
    async loudness(speaker) {
      const record = `parec -d ${speaker}.monitor --latency-msec=30 --format=float32le --channels=1 --rate=48000`
      const { stdout } = await promisify(execFile)('sh', ['-c', `${record} | head -c 96000`], {
        env,
        encoding: 'buffer',
      })
      const samples = new Float32Array(new Uint8Array(stdout).buffer)
      return Math.sqrt(samples.reduce((sum, sample) => sum + sample * sample, 0) / samples.length)
    },
    stop() {
      for (const player of players.values()) player.kill()
      daemon.kill()
      return exited
    },
  }
}
