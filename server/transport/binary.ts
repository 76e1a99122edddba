import { decodeBinary, encodeBinary } from '../../protocol/binary'
import type { Envelope } from '../../protocol/envelope'
import { ParlorError } from '../../protocol/errors'
import type { Incoming } from '../dispatch/dispatcher'

export function readBinaryFrame(bytes: Uint8Array): Incoming {
  try {
    return { content: decodeBinary(bytes) }
  } catch (error) {
    if (!(error instanceof ParlorError)) throw error
    return { content: error }
  }
}

let latest: { json: string; frame: Uint8Array } | null = null

/** Fan-out hands one text to all who hear an event, one after the other. They share its frame. */
export function eventFrame(json: string): Uint8Array {
  if (latest?.json !== json) latest = { json, frame: encodeBinary(JSON.parse(json) as Envelope) }
  return latest.frame
}
