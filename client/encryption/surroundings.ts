import type { Request } from '../connection'
import type { AccountState } from '../state'
import type { Device } from './device'
import type { Packages } from './packages'
import type { Changes } from './secrets'
import type { Trust } from './trust'

/** What the work on one conversation needs of the account. */
export interface Surroundings {
  request: Request
  state: () => AccountState
  device: Device
  packages: Packages
  trust: Trust
  /** The pins as they are now, to be saved with whatever was decided by them. */
  pins(): Changes
}
