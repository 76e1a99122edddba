import { Pencil, Trash2 } from 'lucide-vue-next'
import { shallowRef } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Category } from '../../protocol/categories'
import { request } from '../bridge/commands'
import { showDialog } from '../shell/dialogs'
import { askFirst } from '../ui/confirm'
import type { MenuItem } from '../ui/menu'
import { t } from './words'

/** The category that the New channel dialog begins with. The dialog takes it as it opens. */
export const intendedCategory = shallowRef<string | null>(null)

export function startChannelIn({ id }: Category): void {
  intendedCategory.value = id
  showDialog('new_channel')
}

export function categoryItems(
  account: AccountView,
  { id, name }: Category,
  rename: () => void,
): MenuItem[] {
  function remove(): void {
    askFirst({
      title: t('deleteAsk', { title: name }),
      text: t('deleteCategoryText'),
      verb: t('delete'),
      work: () => request(account.id, 'category.delete', { category_id: id }),
    })
  }
  return [
    { label: t('renameCategory'), icon: Pencil, section: '', choose: rename },
    { label: t('deleteCategory'), icon: Trash2, choose: remove },
  ]
}
