import { Secrets } from './encryption/secrets'
import type { ClientStorage } from './storage'

export const DRAFTS = 'draft/'

/** What was typed and not sent. All are sealed, since any conversation may yet be encrypted. */
export class Drafts {
  private readonly secrets: Secrets

  constructor(storage: ClientStorage) {
    this.secrets = new Secrets(storage)
  }

  async list(): Promise<Record<string, string>> {
    return Object.fromEntries(await this.secrets.under<string>(DRAFTS))
  }

  save(place: string, text: string): Promise<void> {
    return this.secrets.write({ [DRAFTS + place]: text || null }, { durable: false })
  }
}
