export type VoicePath = 'direct' | 'forwarded'

/** A description of six cameras is a tenth of this. Anything longer is passed on as it is. */
export const MAX_TUNED_SDP = 256 * 1024

/** The server pays for each packet that it forwards, so voice channels send half as many. */
const PACKET_MS: Record<VoicePath, number> = { direct: 10, forwarded: 20 }
const OPUS_PARAMETERS = ['useinbandfec=1', 'usedtx=1']
/** The least that the jitter buffer holds. It grows by itself on a network that needs more. */
const JITTER_TARGET_MS = 0

function payloadOf(lines: string[], codec: RegExp): string | undefined {
  for (const line of lines) {
    const [, payload, name = ''] = /^a=rtpmap:(\d{1,3}) (\S+)$/.exec(line) ?? []
    if (codec.test(name)) return payload
  }
  return undefined
}

function tuneSection(section: string[], path: VoicePath): string[] {
  const [media = '', ...lines] = section
  const fields = media.split(' ')
  const payloads = fields.slice(3)
  const opus = payloadOf(lines, /^opus\/48000/i)
  if (fields[0] !== 'm=audio' || opus === undefined || !payloads.includes(opus)) return section

  const red = path === 'direct' ? payloadOf(lines, /^red\/48000/i) : undefined
  const first = red !== undefined && payloads.includes(red) ? [red, opus] : [opus]
  const format = `a=fmtp:${opus} `
  const kept = (lines.find((line) => line.startsWith(format)) ?? '')
    .slice(format.length)
    .split(';')
    .filter((parameter) => !/^\s*($|useinbandfec=|usedtx=|ptime=)/.test(parameter))
  return [
    [...fields.slice(0, 3), ...new Set([...first, ...payloads])].join(' '),
    ...lines.filter((line) => !line.startsWith(format) && !line.startsWith('a=ptime:')),
    format + [...kept, ...OPUS_PARAMETERS].join(';'),
    `a=ptime:${PACKET_MS[path]}`,
  ]
}

/**
 * Asks for Opus with loss protection and silence suppression. A description says what its author
 * wants to receive, so this shapes what the other side sends.
 */
export function tuneSdp(sdp: string, path: VoicePath): string {
  if (sdp.length > MAX_TUNED_SDP) return sdp
  const sections: string[][] = [[]]
  for (const line of sdp.split(/[\r\n]+/)) {
    if (line.startsWith('m=')) sections.push([])
    if (line !== '') sections.at(-1)?.push(line)
  }
  return sections
    .flatMap((section) => tuneSection(section, path))
    .map((line) => `${line}\r\n`)
    .join('')
}

/** To be called before the first offer or answer, and again whenever a track arrives. */
export function tuneConnection(connection: RTCPeerConnection): void {
  for (const receiver of connection.getReceivers()) {
    if (receiver.track.kind !== 'audio') continue
    // Chromium had the setting in seconds, under another name, until version 124.
    const standard = 'jitterBufferTarget' in receiver
    Object.assign(
      receiver,
      standard
        ? { jitterBufferTarget: JITTER_TARGET_MS }
        : { playoutDelayHint: JITTER_TARGET_MS / 1000 },
    )
  }
}
