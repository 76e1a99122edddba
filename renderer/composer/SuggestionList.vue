<script setup lang="ts">
import { useElementBounding, useWindowSize } from '@vueuse/core'
import { AtSign } from 'lucide-vue-next'
import { computed, watch } from 'vue'
import type { AccountView } from '../../client/bridge'
import ChannelEmblem from '../channels/ChannelEmblem.vue'
import PersonAvatar from '../people/PersonAvatar.vue'
import { cramped } from '../ui/keyboard'
import type { Suggestion } from './suggestions'
import type { TriggerKind } from './triggers'
import { t } from './words'

const GAP_PX = 8
const NARROWEST_PX = 300

const { id, anchor } = defineProps<{
  id: string
  account: AccountView
  anchor: HTMLElement
  kind: TriggerKind
  suggestions: Suggestion[]
}>()
const active = defineModel<number>({ required: true })
defineEmits<{ accept: [suggestion: Suggestion] }>()

const { top, bottom, left, width } = useElementBounding(() => anchor)
const view = useWindowSize()

const position = computed(() => {
  const size = Math.max(width.value, NARROWEST_PX)
  const above = cramped.value || top.value > view.height.value - bottom.value
  const room = above
    ? top.value - (window.visualViewport?.offsetTop ?? 0)
    : view.height.value - bottom.value
  return {
    maxHeight: `${room - 2 * GAP_PX}px`,
    left: `${Math.max(0, Math.min(left.value, view.width.value - size - GAP_PX))}px`,
    width: `${size}px`,
    top: above ? undefined : `${bottom.value + GAP_PX}px`,
    bottom: above ? `${view.height.value - top.value + GAP_PX}px` : undefined,
  }
})

watch(active, (index) =>
  document.getElementById(`${id}-${index}`)?.scrollIntoView({ block: 'nearest' }),
)
</script>

<template>
  <Teleport to="body">
    <div class="suggestions" :style="position" @mousedown.prevent>
      <p class="caption" aria-hidden="true">{{ t(kind) }}</p>
      <ul :id role="listbox" :aria-label="t(kind)">
        <li
          v-for="(one, index) in suggestions"
          :id="`${id}-${index}`"
          :key="one.insert"
          role="option"
          :aria-selected="index === active"
          @pointermove="active = index"
          @click="$emit('accept', one)"
        >
          <span v-if="kind !== 'commands'" class="emblem" aria-hidden="true">
            <PersonAvatar v-if="one.userId" :account :user-id="one.userId" :size="22" />
            <ChannelEmblem v-else-if="one.channel" :account :channel="one.channel" :size="18" />
            <template v-else-if="one.emoji">{{ one.insert }}</template>
            <AtSign v-else :size="17" />
          </span>
          <bdi class="label truncate">{{ one.label }}</bdi>
          <bdi class="detail fine truncate">{{ one.detail }}</bdi>
        </li>
      </ul>
    </div>
  </Teleport>
</template>

<style scoped>
.suggestions {
  position: fixed;
  z-index: 6;
  overflow-y: auto;
  max-inline-size: 560px;
  padding: 5px;
  border: 1px solid var(--line);
  border-radius: var(--radius-lg);
  background: var(--raised);
  box-shadow: var(--shadow);
}
.caption {
  padding: 3px 9px;
}
li {
  display: flex;
  align-items: center;
  gap: 9px;
  block-size: 31px;
  padding-inline: 9px;
  border-radius: var(--radius);
  cursor: pointer;
}
li[aria-selected='true'] {
  background: var(--accent-soft);
  box-shadow: inset 0 0 0 1px var(--accent);
}
.emblem {
  display: grid;
  flex: none;
  place-items: center;
  inline-size: 22px;
  color: var(--muted);
  font-size: 1.1rem;
}
.label {
  flex: none;
  max-inline-size: 70%;
  font-weight: 560;
}
</style>
