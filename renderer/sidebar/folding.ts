import { useLocalStorage } from '@vueuse/core'
import type { AccountView } from '../../client/bridge'
import type { Category } from '../../protocol/categories'

/** By account id: the categories that are folded on this device. */
const folded = useLocalStorage<Record<string, string[]>>('folded-categories', {})

export function isFolded(account: AccountView, category: Category): boolean {
  return folded.value[account.id]?.includes(category.id) ?? false
}

export function toggleFolded(account: AccountView, category: Category): void {
  folded.value[account.id] = account.categories
    .filter((one) => isFolded(account, one) !== (one.id === category.id))
    .map(({ id }) => id)
}
