import { computed, ref, watch, type ComputedRef, type Ref } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { User } from '../../protocol/users'
import { request } from '../bridge/commands'
import { useAnswers } from '../ui/answers'
import { matches } from '../ui/wording'

const PAGE = 30

interface Found {
  users: User[]
  hasMore: boolean
  /** The server cannot be asked, so these come from the cache. */
  remembered: boolean
}

/** People by name, a page at a time. The cache answers until the server has, or if it cannot. */
export function usePeopleSearch(
  account: () => AccountView,
  except: () => string[],
): { query: Ref<string>; found: ComputedRef<Found>; more: () => void } {
  const query = ref('')
  const cachedPages = ref(1)
  const sought = computed(() => query.value.trim().replace(/^@/, ''))
  const online = computed(() => account().status.state === 'online')
  const known = computed(() => account().users)

  const answers = useAnswers(
    // Someone who joins the server while the list is open belongs in it too.
    () => (online.value ? `${Object.keys(known.value).length} ${sought.value}` : null),
    (after) => request(account().id, 'user.search', { query: sought.value, after, limit: PAGE }),
  )
  const answered = computed(() => answers.awaited !== 'first' && answers.pages.length > 0)

  const found = computed<Found>(() => {
    const unwanted = new Set(except())
    const wanted = ({ id, deleted }: User): boolean => !deleted && !unwanted.has(id)
    if (answered.value) {
      const users = answers.pages
        .flatMap((page) => page.users)
        .map((user) => known.value[user.id] ?? user)
        .filter(wanted)
      return { users, hasMore: Boolean(answers.pages.at(-1)?.next), remembered: false }
    }
    const all = Object.values(known.value)
      .filter(wanted)
      .filter((user) =>
        [user.username, user.display_name].some((name) => name && matches(name, sought.value)),
      )
      .sort((a, b) => a.username.localeCompare(b.username))
    const users = all.slice(0, cachedPages.value * PAGE)
    return { users, hasMore: users.length < all.length, remembered: !online.value }
  })

  function more(): void {
    if (answered.value) void answers.more()
    else cachedPages.value++
  }

  watch(sought, () => (cachedPages.value = 1))
  // A page may hold nobody who is wanted, and the cache may have been paged further meanwhile.
  watch(
    () => answers.pages,
    ({ length }) => {
      const short = !found.value.users.length || length < cachedPages.value
      if (answered.value && short && !answers.failure) void answers.more()
    },
  )

  return { query, found, more }
}
