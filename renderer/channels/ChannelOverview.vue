<script setup lang="ts">
import { Hourglass } from 'lucide-vue-next'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { request } from '../bridge/commands'
import { allowed } from '../people/roles'
import QuestionsSwitch from '../questions/QuestionsSwitch.vue'
import { knowsRoles } from '../roles/standing'
import { closeDialog } from '../shell/dialogs'
import { useAction } from '../ui/action'
import { useEdits } from '../ui/edits'
import UiButton from '../ui/UiButton.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import UiNotice from '../ui/UiNotice.vue'
import AddPeople from './AddPeople.vue'
import ChannelExits from './ChannelExits.vue'
import PollsSwitch from './PollsSwitch.vue'
import { t } from './words'

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()

const { form, changes } = useEdits(() => ({ name: channel.name, description: channel.description }))
const action = useAction(async () => {
  await request(account.id, 'channel.update', { channel_id: channel.id, ...changes() })
  closeDialog()
})
</script>

<template>
  <UiNotice v-if="channel.temporary" :icon="Hourglass">
    {{ t(channel.voice ? 'temporaryVoice' : 'temporaryText') }}
  </UiNotice>
  <UiForm v-if="allowed(account, 'manage_channels', channel)" :action>
    <UiField v-if="!channel.permanent" v-model="form.name" name="name" :label="t('name')" />
    <UiField v-model="form.description" name="description" :label="t('description')" />
    <template #buttons>
      <div>
        <UiButton kind="primary" type="submit" :busy="action.busy">{{ t('save') }}</UiButton>
      </div>
    </template>
  </UiForm>
  <template v-if="allowed(account, 'manage_polls', channel)">
    <PollsSwitch :account :channel />
    <QuestionsSwitch v-if="knowsRoles(account)" :account :channel />
    <p v-else class="fine">{{ t('accessOutdated') }}</p>
  </template>
  <p v-if="channel.permanent" class="fine">{{ t('permanent', { name: channel.name }) }}</p>
  <AddPeople v-else :account :channel />
  <ChannelExits :account :channel />
</template>
