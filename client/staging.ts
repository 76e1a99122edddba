/** Files that wait on this device to be uploaded. The client chooses their ids, and encrypts them. */
export interface Staging {
  /** Resolves to the size so far. */
  append(id: string, chunk: Uint8Array): Promise<number>
  /** Makes it survive a power cut, and resolves to its size. */
  seal(id: string): Promise<number>
  read(id: string): AsyncIterable<Uint8Array>
  remove(id: string): Promise<void>
  list(): Promise<string[]>
}
