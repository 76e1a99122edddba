import { computed, shallowRef, watch, type ComputedRef } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Params, Reply } from '../../protocol/contract'
import type { Member } from '../../protocol/moderation'
import { request } from '../bridge/commands'
import { lastModerated } from '../moderation/dialogs'
import { knowsRoles } from '../roles/standing'
import { useAnswers, type Answers } from '../ui/answers'
import { attempt } from '../ui/toasts'

type Sought = Pick<Params<'member.list'>, 'only'> & { query: string }
type Page = Reply<'member.list'>

async function fetchPage(account: AccountView, sought: Sought, after?: string): Promise<Page> {
  if (knowsRoles(account)) return request(account.id, 'member.list', { ...sought, after })
  const { query } = sought
  const { users, next } = await request(account.id, 'user.search', { query, after, limit: 50 })
  return { members: users.map((user) => ({ ...user, last_seen_at: null })), next }
}

/** Someone who was just acted on is looked up alone, so that the list keeps its place. */
export function useMembers(
  account: () => AccountView,
  sought: () => Sought,
): { answers: Answers<Page>; members: ComputedRef<Member[]> } {
  const newer = shallowRef<Record<string, Member>>({})
  const answers = useAnswers(
    () => JSON.stringify([sought(), account().status.state === 'online']),
    (after) => {
      if (!after) newer.value = {}
      return fetchPage(account(), sought(), after)
    },
  )

  async function lookUp(user_id: string): Promise<void> {
    const { member } = await request(account().id, 'member.get', { user_id })
    newer.value = { ...newer.value, [user_id]: member }
  }
  watch(lastModerated, (last) => last && attempt(lookUp(last.user_id)))

  const members = computed(() =>
    answers.pages
      .flatMap((page) => page.members)
      .map((listed) => {
        const { sanction, last_seen_at, ...user } = newer.value[listed.id] ?? listed
        return { ...(account().users[user.id] ?? user), sanction, last_seen_at }
      })
      .filter(({ deleted }) => !deleted),
  )
  return { answers, members }
}
