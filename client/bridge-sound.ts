import { z } from 'zod'
import { empty } from '../protocol/fields'

/* The bridge's part for this computer's microphone, speakers, keys and screens. */

const device = z.string().max(200).nullable()
const key = z.object({ code: z.int(), label: z.string().max(50) })

export const soundSettings = z.object({
  /** Null follows the system. */
  microphone_id: device,
  speaker_id: device,
  camera_id: device,
  talk_mode: z.enum(['activity', 'push']),
  /** In dBFS. Below it nothing is sent. Null leaves that to the codec's own silence detection. */
  activation_level: z.number().min(-100).max(0).nullable(),
  push_key: key.nullable(),
  echo_cancellation: z.boolean(),
  /** `strong` is RNNoise. */
  noise_suppression: z.enum(['off', 'standard', 'strong']),
  /** Calls use the server's relay alone, so the other side never learns this computer's address. */
  hide_address: z.boolean(),
})

export interface ScreenSource {
  id: string
  name: string
  kind: 'screen' | 'window'
  /** A JPEG. */
  thumbnail: Uint8Array
}

export const soundCommands = {
  /** For the tray. */
  'sound.report': z.object({ muted: z.boolean(), deafened: z.boolean() }),
  /** Waits for the next key or mouse button, anywhere. Null on Escape or after some seconds. */
  'sound.capture_key': empty,
  'screen.list': empty,
  /** Lets the page's next `getDisplayMedia` have this source. */
  'screen.choose': z.object({ id: z.string().max(200) }),
}

export interface SoundResults {
  'sound.capture_key': z.infer<typeof key> | null
  'screen.list': ScreenSource[]
}

export type SoundPush = { type: 'push_to_talk'; down: boolean }
