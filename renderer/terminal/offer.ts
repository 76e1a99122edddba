import { computed, shallowRef, watch, type Ref } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { onPush } from '../bridge/app'
import { request } from '../bridge/commands'
import { allowed } from '../people/roles'

export function mayUseTerminal(account: AccountView, channel: Channel): boolean {
  const shared = channel.kind === 'public' || channel.kind === 'private'
  return shared && allowed(account, 'use_terminal', channel)
}

/** By account id, so that the button does not come late with each change of channel. */
const turnedOn = shallowRef<Record<string, boolean>>({})

function note(accountId: string, on: boolean): void {
  turnedOn.value = { ...turnedOn.value, [accountId]: on }
}

/** Whether the channel has a terminal for this person. */
export function useTerminalOffer(
  account: () => AccountView,
  channel: () => Channel,
): Readonly<Ref<boolean>> {
  const permitted = computed(() => mayUseTerminal(account(), channel()))
  watch(
    () => permitted.value && account().status.state === 'online' && account().id,
    async (id) => {
      if (!id) return
      // An older server has no such method, and no terminals.
      const asked = request(id, 'terminal.status', { channel_id: channel().id })
      const { status } = await asked.catch(() => ({ status: 'off' }))
      note(id, status !== 'off')
    },
    { immediate: true },
  )
  onPush((push) => {
    if (push.type === 'passing' && push.event.type === 'terminal.switched')
      note(push.account_id, push.event.payload.enabled)
  })
  return computed(() => permitted.value && turnedOn.value[account().id] === true)
}
