import type { CommandName, CommandParams } from '../../client/bridge'
import { withPreviews } from '../../client/uploads'
import type { VoiceFlags } from '../../protocol/voice'

/** What this tab is in the middle of, as its commands show it: for a new leader, and before a reload. */
export class Errands {
  flags: Partial<VoiceFlags> = {}
  /** The visit to the server's door, which lives in the leader and ends with it. */
  knock: { name: CommandName; params: unknown } | null = null
  private readonly attached = new Set<string>()

  /** Files that no message has taken yet, which a reload would lose. */
  get attaching(): boolean {
    return this.attached.size > 0
  }

  note(name: CommandName, params: unknown): void {
    const { upload_id } = params as CommandParams<'upload.discard'>
    if (name === 'upload.append') this.attached.add(upload_id)
    else if (name === 'upload.discard' || name === 'upload.picture') this.attached.delete(upload_id)
    else if (name === 'outbox.send') {
      const { uploads } = params as CommandParams<typeof name>
      for (const upload of withPreviews(uploads)) this.attached.delete(upload.upload_id)
    } else if (name === 'room.join' || name === 'room.update') {
      this.flags = { ...this.flags, ...(params as CommandParams<typeof name>).flags }
    } else if (name === 'join.open' || name === 'join.reopen') this.knock = { name, params }
    else if (name === 'join.close') this.knock = null
  }
}
