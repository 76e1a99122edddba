import type { SealedFile } from './envelope'

export type FileKey = NonNullable<SealedFile['preview']>

/** The keys of the files in the messages that have been shown. */
export class FileKeys {
  private readonly keys = new Map<string, FileKey>()

  learn(files: SealedFile[]): void {
    for (const { id, size, type, key, preview } of files) {
      for (const one of [{ id, size, type, key }, ...(preview ? [preview] : [])]) {
        // Another member's message could name the same file with another key.
        if (!this.keys.has(one.id)) this.keys.set(one.id, one)
      }
    }
  }

  of(fileId: string): FileKey | undefined {
    return this.keys.get(fileId)
  }
}
