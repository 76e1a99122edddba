import { shallowRef } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { failureOf, request } from '../bridge/commands'
import { useNavigation } from '../shell/navigation'

export interface Door {
  accountId: string
  channel: Channel
  settle: (joined: boolean) => void
}

/** The locked channel whose password is being asked for. */
export const door = shallowRef<Door | null>(null)

function askPassword(accountId: string, channel: Channel): Promise<boolean> {
  door.value?.settle(false)
  return new Promise((resolve) => {
    const asked: Door = {
      accountId,
      channel,
      settle(joined) {
        if (door.value === asked) door.value = null
        resolve(joined)
      },
    }
    door.value = asked
  })
}

/** Makes the user a member, if they are none. False if they gave up at the password. */
export async function joinChannel(account: AccountView, channel: Channel): Promise<boolean> {
  if (account.memberships[channel.id]) return true
  try {
    // The server says who needs the password: it may be new, and those who could lift it need none.
    await request(account.id, 'channel.join', { channel_id: channel.id })
    return true
  } catch (error) {
    if (failureOf(error).code !== 'password_required') throw error
    return askPassword(account.id, channel)
  }
}

/** Joins, and opens the conversation. */
export async function enterChannel(account: AccountView, channel: Channel): Promise<boolean> {
  const joined = await joinChannel(account, channel)
  if (joined) useNavigation().open(account.id, channel.id)
  return joined
}
