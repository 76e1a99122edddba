<script setup lang="ts">
import { Compass, Plus } from 'lucide-vue-next'
import { computed, ref } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { request } from '../bridge/commands'
import { closeDialog, showDialog } from '../shell/dialogs'
import { useNavigation } from '../shell/navigation'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiEmblem from '../ui/UiEmblem.vue'
import UiEmptyState from '../ui/UiEmptyState.vue'
import UiRow from '../ui/UiRow.vue'
import UiSearch from '../ui/UiSearch.vue'
import { matches } from '../ui/wording'
import { namedChannels } from './conversations'
import { signOf } from './sign'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()
const navigation = useNavigation()

const query = ref('')
const found = computed(() =>
  namedChannels(account).filter(({ name }) => matches(`#${name}`, query.value)),
)

function describe({ member_ids, description }: Channel): string {
  return [t('members', { count: member_ids.length }), description].filter(Boolean).join(' · ')
}

async function enter(channel_id: string): Promise<void> {
  if (!account.memberships[channel_id]) await request(account.id, 'channel.join', { channel_id })
  navigation.open(account.id, channel_id)
  closeDialog()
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
        <UiButton
          v-if="account.memberships[channel.id]"
          small
          :aria-label="t('openChannel', { name: channel.name })"
          @click="attempt(enter(channel.id))"
          >{{ t('open') }}</UiButton
        >
        <UiButton
          v-else
          small
          kind="primary"
          :aria-label="t('joinChannel', { name: channel.name })"
          @click="attempt(enter(channel.id))"
          >{{ t('join') }}</UiButton
        >
      </UiRow>
    </ul>
    <UiEmptyState v-else :icon="Compass" :title="t('none')" :text="t('noneHint')" />
    <UiButton :icon="Plus" @click="showDialog('new_channel')">{{ t('start') }}</UiButton>
  </UiDialog>
</template>
