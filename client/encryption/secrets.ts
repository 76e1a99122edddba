import { ParlorError, toFailure } from '../../protocol/errors'
import type { ClientStorage, Write } from '../storage'

/** Each is a JSON value by its key, or null to delete it. */
export type Changes = Record<string, unknown>

/** The records that storage keeps sealed. */
export class Secrets {
  constructor(private readonly storage: ClientStorage) {}

  /** By what follows the prefix in their keys. */
  async under<Value>(prefix: string): Promise<Map<string, Value>> {
    const records = await this.storage.readSecrets(prefix)
    return new Map(records.map(([key, json]) => [key.slice(prefix.length), JSON.parse(json)]))
  }

  async read<Value>(key: string): Promise<Value | undefined> {
    return (await this.under<Value>(key)).get('')
  }

  /** All or nothing. */
  async write(changes: Changes, { durable = true } = {}): Promise<void> {
    const writes = Object.entries(changes).map(([key, value]): Write => ({
      op: 'put_secret',
      key,
      json: value === null ? null : JSON.stringify(value),
    }))
    try {
      if (writes.length > 0) await this.storage.write(writes, { durable })
    } catch (error) {
      const cause = toFailure(error).message
      throw new ParlorError('storage', `Keys could not be saved on this device: ${cause}`)
    }
  }
}
