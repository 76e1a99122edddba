<script setup lang="ts">
import { Compass, Plus } from 'lucide-vue-next'
import { computed, ref } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { allowed } from '../people/roles'
import { closeDialog, showDialog } from '../shell/dialogs'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiEmblem from '../ui/UiEmblem.vue'
import UiEmptyState from '../ui/UiEmptyState.vue'
import UiRow from '../ui/UiRow.vue'
import UiSearch from '../ui/UiSearch.vue'
import { matches } from '../ui/wording'
import ChannelMarks from './ChannelMarks.vue'
import { namedChannels } from './conversations'
import { enterChannel } from './joining'
import { signOf } from './sign'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()

const query = ref('')
const found = computed(() =>
  namedChannels(account).filter(({ name }) => matches(`#${name}`, query.value)),
)

const creating = computed(() => allowed(account, 'create_channels'))

function describe({ id, locked, member_ids, description, category_id }: Channel): string {
  const unseen = locked && !account.memberships[id]
  return [
    account.categories.find((one) => one.id === category_id)?.name,
    unseen ? t('mark_locked') : t('members', { count: member_ids.length }),
    description,
  ]
    .filter(Boolean)
    .join(' · ')
}

async function enter(channel: Channel): Promise<void> {
  if (await enterChannel(account, channel)) closeDialog()
}
</script>

<template>
  <UiDialog :title="t('browse')" @close="closeDialog">
    <UiSearch v-model="query" :label="t('find')" />
    <ul v-if="found.length">
      <UiRow
        v-for="channel in found"
        :key="channel.id"
        as="li"
        :title="channel.name"
        :detail="describe(channel)"
      >
        <template #lead><UiEmblem :icon="signOf(channel)" :size="34" /></template>
        <ChannelMarks :channel />
        <UiButton
          v-if="account.memberships[channel.id]"
          small
          :aria-label="t('openChannel', { name: channel.name })"
          @click="attempt(enter(channel))"
          >{{ t('open') }}</UiButton
        >
        <UiButton
          v-else
          small
          kind="primary"
          :aria-label="t('joinChannel', { name: channel.name })"
          @click="attempt(enter(channel))"
          >{{ t('join') }}</UiButton
        >
      </UiRow>
    </ul>
    <UiEmptyState
      v-else
      :icon="Compass"
      :title="t('none')"
      :text="t(creating ? 'noneHint' : 'noneHintPlain')"
    />
    <UiButton v-if="creating" :icon="Plus" @click="showDialog('new_channel')">{{
      t('start')
    }}</UiButton>
  </UiDialog>
</template>
