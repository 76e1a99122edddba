<script setup lang="ts">
import { Compass, Plus } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import { listedShelves } from '../channels/conversations'
import { useDragging } from '../channels/dragging'
import { mayArrange } from '../channels/moving'
import { allowed } from '../people/roles'
import { showDialog } from '../shell/dialogs'
import { touch } from '../ui/screen'
import UiIconButton from '../ui/UiIconButton.vue'
import ChannelCategory from './ChannelCategory.vue'
import ChannelList from './ChannelList.vue'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()

const arranging = computed(() => mayArrange(account))
// Under a finger, a long press opens the menu, which moves things too.
const dragging = useDragging(
  () => account,
  () => arranging.value && !touch.value,
)
const shelves = computed(() => listedShelves(account))
</script>

<template>
  <template v-for="shelf in shelves" :key="shelf.category?.id ?? ''">
    <template v-if="!shelf.category">
      <div class="heading" v-bind="dragging.heading(shelf)">
        <h2 class="caption">{{ t('channels') }}</h2>
        <UiIconButton :icon="Compass" :label="t('browse')" @click="showDialog('browse_channels')" />
        <UiIconButton
          v-if="allowed(account, 'create_channels')"
          :icon="Plus"
          :label="t('newChannel')"
          @click="showDialog('new_channel')"
        />
      </div>
      <ChannelList
        :account
        :shelf
        :dragging
        :label="t('channels')"
        :channels="shelf.channels.filter(({ voice }) => !voice)"
      />
      <div v-if="shelf.channels.some(({ voice }) => voice)" class="heading">
        <h2 class="caption">{{ t('voice') }}</h2>
      </div>
      <ChannelList
        :account
        :shelf
        :dragging
        :label="t('voiceChannels')"
        :channels="shelf.channels.filter(({ voice }) => voice)"
      />
    </template>
    <ChannelCategory
      v-else-if="shelf.channels.length || arranging"
      :account
      :shelf
      :dragging
      :category="shelf.category"
    />
  </template>
</template>

<style scoped>
.heading {
  display: flex;
  align-items: center;
  min-block-size: 32px;
  margin-block-start: 12px;
}
h2 {
  flex: 1;
  padding-inline: 10px;
}
</style>
