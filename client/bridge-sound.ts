import { z } from 'zod'
import { empty } from '../protocol/fields'

/* The bridge's part for this computer's microphone, speakers, keys and screens. */

const device = z.string().max(200).nullable()

export const soundSettings = z.object({
  /** Null follows the system. */
  microphone_id: device,
  speaker_id: device,
  camera_id: device,
  talk_mode: z.enum(['activity', 'push']),
  /** In dBFS. Below it nothing is sent. Null leaves that to the codec's own silence detection. */
  activation_level: z.number().min(-100).max(0).nullable(),
  /** By its place on a US keyboard, as in `F8`, `CtrlRight` or `Mouse4`. */
  push_key: z.string().max(50).nullable(),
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

/** Where the push-to-talk key works. All but the first are reasons for the focused window alone. */
export type KeyReach = 'everywhere' | 'wayland' | 'permission' | 'unavailable'

export const soundCommands = {
  /** For the tray. */
  'sound.report': z.object({ muted: z.boolean(), deafened: z.boolean() }),
  /** Waits for the next key or spare mouse button. Null on Escape, a click, or after 10 seconds. */
  'sound.capture_key': empty,
  'sound.key_reach': empty,
  'screen.list': empty,
  /** Lets the page's next `getDisplayMedia` have this source. */
  'screen.choose': z.object({ id: z.string().max(200) }),
}

export interface SoundResults {
  'sound.capture_key': string | null
  'sound.key_reach': KeyReach
  'screen.list': ScreenSource[]
}

export type SoundPush = { type: 'push_to_talk'; down: boolean }
