import type { AccountView } from '../../client/bridge'
import type { Device } from '../../protocol/auth'
import { request } from '../bridge/commands'
import { openPrompt } from './prompts'
import { lacksRecovery } from './standing'
import { t } from './words'

type Leaving = (device: Pick<Device, 'id' | 'current'>) => boolean

async function takesLastKeys(account: AccountView, leaving: Leaving): Promise<boolean> {
  if (!lacksRecovery(account)) return false
  const { device, requests } = account.encryption
  // Out of the server's reach, no other device can be counted on.
  const { devices } = await request(account.id, 'device.list', {}).catch(() => ({
    devices: [{ id: '', current: true }],
  }))
  const keyed = [...devices].filter(({ id, current }) =>
    current ? device.state !== 'waiting' : !requests.some(({ device_id }) => device_id === id),
  )
  return keyed.length > 0 && keyed.every(leaving)
}

/** Goes ahead at once, unless the devices that leave are the last way into encrypted history. */
export async function guardLastDevice(
  account: AccountView,
  how: 'sign_out' | 'remove',
  leaving: Leaving,
  proceed: () => void,
): Promise<void> {
  if (!(await takesLastKeys(account, leaving))) return proceed()
  openPrompt(account.id, { name: 'last_device', verb: t(`last_${how}`), proceed })
}
