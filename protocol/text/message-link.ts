/** Names its server by id and not by address, so following one never contacts anybody new. */
export interface MessageLink {
  server_id: string
  channel_id: string
  seq: number
}

export function formatMessageLink({ server_id, channel_id, seq }: MessageLink): string {
  return `parlor://message/${server_id}/${channel_id}/${seq}`
}

export function parseMessageLink(text: string): MessageLink | null {
  const [, server_id, channel_id, seq] =
    /^parlor:\/\/message\/([\w.:-]{1,100})\/([\w.:-]{1,100})\/([1-9]\d{0,14})\/?$/i.exec(
      text.trim(),
    ) ?? []
  return server_id && channel_id ? { server_id, channel_id, seq: Number(seq) } : null
}
