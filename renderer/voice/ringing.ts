import { defineStore } from 'pinia'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { useApp } from '../bridge/app'
import { request } from '../bridge/commands'
import { useNavigation } from '../shell/navigation'
import { attempt } from '../ui/toasts'
import { useCall } from './call'
import { useRoom } from './room'

export interface Ring {
  account: AccountView
  callerId: string
  group?: Channel
  answering: boolean
  accept: () => void
  decline: () => void
}

/** Who is calling: a person or, failing that, a group. */
export const useRinging = defineStore('ringing', () => {
  const app = useApp()
  const call = useCall()
  const room = useRoom()
  const navigation = useNavigation()
  const { phone } = call

  function groupRing(account: AccountView): Ring | undefined {
    if (account.status.state !== 'online') return undefined
    for (const { channel_id, ringing_ids, participants } of Object.values(account.rooms)) {
      const [group, caller] = [account.channels[channel_id], participants[0]]
      if (!group || !caller || !ringing_ids.includes(account.me.id)) continue
      if (room.place?.channel_id === channel_id) continue
      return {
        account,
        group,
        callerId: caller.user_id,
        answering: false,
        accept: () => {
          navigation.open(account.id, channel_id)
          void room.join(account.id, channel_id)
        },
        decline: () => attempt(request(account.id, 'voice.decline', { channel_id })),
      }
    }
    return undefined
  }

  const ring = computed<Ring | undefined>(() => {
    if (!call.party) return app.accounts.map(groupRing).find(Boolean)
    if (call.stage !== 'incoming') return undefined
    return {
      account: call.party.account,
      callerId: call.party.id,
      answering: phone.engaged,
      accept: () => void phone.accept(),
      decline: () => phone.hangUp(),
    }
  })

  return { ring }
})
