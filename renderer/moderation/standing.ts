import { shallowRef, type ShallowRef } from 'vue'
import type { Sanction } from '../../protocol/users'
import { request } from '../bridge/commands'
import { useAction, type Action } from '../ui/action'

/** Asks what someone is under just now, which only moderators are told. */
export function useSanction(
  accountId: string,
  user_id: string,
): { sanction: ShallowRef<Sanction | undefined>; loading: Action } {
  const sanction = shallowRef<Sanction>()
  const loading = useAction(async () => {
    sanction.value = (await request(accountId, 'member.get', { user_id })).member.sanction
  })
  void loading.run()
  return { sanction, loading }
}
