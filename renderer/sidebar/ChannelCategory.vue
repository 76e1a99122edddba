<script setup lang="ts">
import { CheckCheck, ChevronDown, Plus } from 'lucide-vue-next'
import { computed, ref } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Category } from '../../protocol/categories'
import type { Channel } from '../../protocol/channels'
import type { Shelf } from '../channels/arrangement'
import { categoryItems, startChannelIn } from '../channels/categories'
import CategoryDialog from '../channels/CategoryDialog.vue'
import type { Dragging } from '../channels/dragging'
import { categoryMoves, mayArrange, moveItems } from '../channels/moving'
import { markChannelsRead } from '../channels/reading'
import { allowed } from '../people/roles'
import { useNavigation } from '../shell/navigation'
import type { MenuItem } from '../ui/menu'
import { attempt } from '../ui/toasts'
import UiIconButton from '../ui/UiIconButton.vue'
import UiMenu from '../ui/UiMenu.vue'
import ChannelList from './ChannelList.vue'
import { isFolded, toggleFolded } from './folding'
import { t } from './words'

const { account, category, shelf } = defineProps<{
  account: AccountView
  category: Category
  shelf: Shelf
  dragging: Dragging
}>()
const navigation = useNavigation()

const renaming = ref(false)
const folded = computed(() => isFolded(account, category))

/** Folding hides only what is quiet. */
function standsOut({ id }: Channel): boolean {
  const { unread = 0, urgent = 0 } = account.badges[id] ?? {}
  const talking = account.status.state === 'online' && id in account.rooms
  return unread + urgent > 0 || talking || navigation.channel?.id === id
}

function items(): MenuItem[] {
  const read = (): void => attempt(markChannelsRead(account, shelf.channels))
  return [
    { label: t('markRead'), icon: CheckCheck, choose: read },
    ...moveItems(account, categoryMoves(account, category)),
    ...(mayArrange(account) ? categoryItems(account, category, () => (renaming.value = true)) : []),
  ]
}
</script>

<template>
  <div class="category" v-bind="dragging.section(shelf)">
    <div class="heading" v-bind="dragging.heading(shelf)">
      <UiMenu class="title" :items context>
        <h2>
          <button class="caption" :aria-expanded="!folded" @click="toggleFolded(account, category)">
            <bdi class="truncate">{{ category.name }}</bdi>
            <ChevronDown :class="{ folded }" :size="13" aria-hidden="true" />
          </button>
        </h2>
      </UiMenu>
      <UiIconButton
        v-if="mayArrange(account) && allowed(account, 'create_channels')"
        :icon="Plus"
        :label="t('newChannelIn', { name: category.name })"
        @click="startChannelIn(category)"
      />
    </div>
    <ChannelList
      :account
      :shelf
      :dragging
      :label="category.name"
      :channels="folded ? shelf.channels.filter(standsOut) : shelf.channels"
    />
    <CategoryDialog v-if="renaming" :account :category @close="renaming = false" />
  </div>
</template>

<style scoped>
.category {
  margin-block-start: 8px;
}
.heading {
  display: flex;
  align-items: center;
}
.title {
  flex: 1;
  min-inline-size: 0;
}
h2 > button {
  display: flex;
  align-items: center;
  gap: 4px;
  inline-size: 100%;
  block-size: var(--target);
  padding-inline: 10px;
  border-radius: var(--radius);
  outline-offset: -2px;
}
h2 > button:hover {
  color: var(--text);
}
h2 svg {
  transition: rotate var(--quick);
}
.folded {
  rotate: -90deg;
}
[dir='rtl'] .folded {
  rotate: 90deg;
}
</style>
