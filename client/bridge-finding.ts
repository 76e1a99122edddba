import { z } from 'zod'
import type { DirectoryEntry } from '../protocol/directory'
import { empty } from '../protocol/fields'
import { text } from './bridge-fields'

/* The bridge's part for finding servers. */

/** A server that someone says is there. `link` is for `join.open`, and carries the pin. */
export interface Found extends Partial<Pick<DirectoryEntry, 'users' | 'capacity' | 'joining'>> {
  name: string
  /** `host:port`, for display. */
  address: string
  link: string
}

export interface Browsed {
  name: string
  /** The directory's own, without any ticket that was pasted with it. */
  link: string
  servers: Found[]
}

export const findingCommands = {
  /** What was heard so far. The app listens only for as long as the page keeps asking. */
  'finding.nearby': empty,
  'finding.stop': empty,
  /** Contacts the directory, and none of the servers that it lists. */
  'finding.browse': z.object({ address: text }),
}

export interface FindingResults {
  'finding.nearby': Found[]
  'finding.browse': Browsed
}

export const findingPageMethods = [
  'directory.settings',
  'directory.configure',
  'directory.create_key',
  'directory.revoke_key',
  'directory.register',
] as const
