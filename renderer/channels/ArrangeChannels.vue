<script setup lang="ts">
import { Ellipsis, FolderPlus, GripVertical, WifiOff } from 'lucide-vue-next'
import { computed, ref, shallowRef, useTemplateRef, watch } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Category } from '../../protocol/categories'
import type { Channel } from '../../protocol/channels'
import { request } from '../bridge/commands'
import { knowsRoles } from '../roles/standing'
import type { MenuItem } from '../ui/menu'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiIconButton from '../ui/UiIconButton.vue'
import UiMenu from '../ui/UiMenu.vue'
import UiNotice from '../ui/UiNotice.vue'
import { shelvesOf, type Shelf } from './arrangement'
import { categoryItems } from './categories'
import CategoryDialog from './CategoryDialog.vue'
import ChannelEmblem from './ChannelEmblem.vue'
import ChannelMarks from './ChannelMarks.vue'
import { useDragging } from './dragging'
import MoveButtons from './MoveButtons.vue'
import { categoryMoves, channelMoves, mayArrange, type Move } from './moving'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()

const online = computed(() => account.status.state === 'online')
const arranging = computed(() => online.value && mayArrange(account))
const shelves = computed(() => shelvesOf(account))
const dragging = useDragging(
  () => account,
  () => arranging.value,
)
const naming = shallowRef<{ category?: Category } | null>(null)

const titleOf = ({ category }: Shelf): string => category?.name ?? t('noCategory')

function destinations(from: Shelf, { id: channel_id }: Channel): MenuItem[] {
  return shelves.value.map((shelf, index) => {
    const params = { channel_id, category_id: shelf.category?.id ?? null, before_id: null }
    return {
      label: titleOf(shelf),
      section: index ? undefined : t('moveTo'),
      checked: shelf === from,
      choose: () => shelf !== from && attempt(request(account.id, 'channel.move', params)),
    }
  })
}

const board = useTemplateRef<HTMLElement>('board')
const lastMove = ref<{ id: string; way: Move['way'] }>()

function move(id: string, { way, make }: Move): void {
  if (!make) return
  lastMove.value = { id, way }
  attempt(make())
}

// A row that moves is taken out of the page and loses the focus, which the keyboard needs for the next step.
watch(
  shelves,
  () => {
    if (!lastMove.value || document.activeElement !== document.body) return
    const { id, way } = lastMove.value
    board.value?.querySelector<HTMLElement>(`[data-move="${id} ${way}"]`)?.focus()
  },
  { flush: 'post' },
)

const outcome = computed(() => {
  const id = lastMove.value?.id
  const category = account.categories.findIndex((one) => one.id === id)
  if (category >= 0) {
    const { name } = account.categories[category]!
    return t('categoryAt', { name, place: category + 1, total: account.categories.length })
  }
  for (const shelf of shelves.value) {
    const index = shelf.channels.findIndex((one) => one.id === id)
    const name = shelf.channels[index]?.name
    if (name) return t('channelAt', { name, place: index + 1, category: titleOf(shelf) })
  }
  return ''
})
</script>

<template>
  <UiNotice v-if="!online" tone="warning" :icon="WifiOff">{{ t('arrangeOffline') }}</UiNotice>
  <UiNotice v-else-if="!knowsRoles(account)" tone="warning">{{ t('arrangeOutdated') }}</UiNotice>
  <div class="intro">
    <p class="muted">{{ t('arrangeAbout') }}</p>
    <UiButton v-if="arranging" kind="primary" :icon="FolderPlus" @click="naming = {}">
      {{ t('newCategory') }}
    </UiButton>
  </div>
  <div ref="board" class="stack">
    <div v-for="shelf in shelves" :key="shelf.category?.id ?? ''" v-bind="dragging.section(shelf)">
      <div class="shelf">
        <div class="row heading" v-bind="dragging.heading(shelf)">
          <GripVertical
            v-if="arranging && shelf.category"
            class="grip"
            :size="15"
            aria-hidden="true"
          />
          <h3 class="truncate">
            <bdi>{{ titleOf(shelf) }}</bdi>
          </h3>
          <div v-if="arranging && shelf.category" class="buttons">
            <MoveButtons
              :id="shelf.category.id"
              :name="shelf.category.name"
              :moves="categoryMoves(account, shelf.category)"
              @move="move(shelf.category.id, $event)"
            />
            <UiMenu
              align="end"
              :items="
                categoryItems(
                  account,
                  shelf.category,
                  () => (naming = { category: shelf.category! }),
                )
              "
            >
              <UiIconButton :icon="Ellipsis" :label="t('moreFor', { name: shelf.category.name })" />
            </UiMenu>
          </div>
        </div>
        <ul v-if="shelf.channels.length" :aria-label="titleOf(shelf)">
          <li
            v-for="channel in shelf.channels"
            :key="channel.id"
            class="row"
            v-bind="dragging.channel(shelf, channel)"
          >
            <GripVertical v-if="arranging" class="grip" :size="15" aria-hidden="true" />
            <ChannelEmblem :account :channel :size="18" />
            <bdi class="truncate">{{ channel.name }}</bdi>
            <ChannelMarks :channel />
            <div v-if="arranging" class="buttons">
              <MoveButtons
                :id="channel.id"
                :name="channel.name"
                :moves="channelMoves(account, shelves, channel)"
                @move="move(channel.id, $event)"
              />
              <UiMenu
                v-if="shelves.length > 1"
                align="end"
                :items="() => destinations(shelf, channel)"
              >
                <UiIconButton :icon="Ellipsis" :label="t('categoryOf', { name: channel.name })" />
              </UiMenu>
            </div>
          </li>
        </ul>
        <p v-else class="row fine" v-bind="dragging.heading(shelf)" :draggable="false">
          {{ t('emptyCategory') }}
        </p>
      </div>
    </div>
    <p class="unseen" role="status">{{ outcome }}</p>
  </div>
  <CategoryDialog v-if="naming" :account :category="naming.category" @close="naming = null" />
</template>

<style scoped>
.intro {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  gap: 12px 20px;
}
.intro > p {
  flex: 1 1 240px;
}
.stack {
  position: relative;
  gap: 12px;
}
.shelf {
  overflow: hidden;
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: var(--raised);
}
.row {
  display: flex;
  align-items: center;
  gap: 8px;
  min-block-size: 40px;
  padding-inline: 10px 4px;
}
.row[draggable='true'] {
  cursor: grab;
}
.heading {
  background: var(--sidebar);
}
.grip {
  color: var(--line-strong);
}
.buttons {
  display: flex;
  margin-inline-start: auto;
}
</style>
