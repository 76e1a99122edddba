import { defineStore } from 'pinia'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { directWith, titleOf } from '../channels/conversations'
import { useCall } from './call'
import type { LinkState } from './link'
import { useLinks } from './links'
import { useRoom } from './room'
import { t } from './words'

export interface Ongoing {
  account: AccountView
  /** A direct conversation may not exist yet. */
  channel: Channel | undefined
  /** In a direct call. */
  partnerId?: string
  title: string
  stage: LinkState | 'outgoing'
  /** Whether people are linked to each other, and so can show pictures. */
  linked: boolean
  /** Whether the sound passes through the server, which can hear it. */
  forwarded: boolean
  /** Those at the other end of a link. */
  peerIds: string[]
  /** One may not speak here. */
  listening: boolean
  since: number | undefined
  ringingIds: string[]
  notice: string | undefined
  connections: RTCPeerConnection[]
  hangUp: () => void
}

/** The direct call, group call or voice channel that this app is in, as the screen shows all three. */
export const useOngoing = defineStore('ongoing', () => {
  const call = useCall()
  const room = useRoom()
  const links = useLinks()

  const linked = computed(() =>
    [...links.remotes.values()].flatMap(({ connection }) => connection ?? []),
  )

  function inCall(): Ongoing | null {
    const { party, stage, phone } = call
    if (!party || !stage || stage === 'incoming') return null
    const serverless = stage === 'live' && party.account.status.state !== 'online'
    return {
      account: party.account,
      channel: directWith(party.account, party.id),
      partnerId: party.id,
      title: party.name,
      stage,
      linked: true,
      forwarded: false,
      peerIds: [party.id],
      listening: false,
      since: phone.state.call?.state === 'connected' ? phone.state.call.since : undefined,
      ringingIds: stage === 'outgoing' ? [party.id] : [],
      notice: serverless ? t('going_on') : undefined,
      connections: linked.value,
      hangUp: () => phone.hangUp(),
    }
  }

  function inRoom(): Ongoing | null {
    const { place, stage, own, listening, forwarded, forwarding } = room
    if (!place || !stage) return null
    const channel = place.account.channels[place.channel_id]
    const serverless = stage === 'live' ? t('going_on') : t('rejoining')
    const unheard = listening ? t('listening') : own?.silenced ? t('silenced') : undefined
    return {
      account: place.account,
      channel,
      title: channel ? channel.name || titleOf(place.account, channel) : t('call'),
      stage,
      linked: channel?.kind === 'group',
      forwarded,
      peerIds: [...links.remotes.keys()],
      listening,
      since: undefined,
      ringingIds: room.room?.ringing_ids ?? [],
      notice: room.rejoining ? serverless : unheard,
      connections: forwarding ? [forwarding.connection] : linked.value,
      hangUp: room.leave,
    }
  }

  return { now: computed(() => inCall() ?? inRoom()) }
})
