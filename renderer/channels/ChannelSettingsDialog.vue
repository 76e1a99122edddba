<script setup lang="ts">
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { request } from '../bridge/commands'
import { allowed } from '../people/roles'
import { closeDialog } from '../shell/dialogs'
import { useAction } from '../ui/action'
import { useEdits } from '../ui/edits'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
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
  <UiDialog :title="t('settingsFor', { name: channel.name })" @close="closeDialog">
    <UiForm v-if="allowed(account, 'manage_channels', channel)" :action>
      <UiField v-if="!channel.permanent" v-model="form.name" name="name" :label="t('name')" />
      <UiField v-model="form.description" name="description" :label="t('description')" />
      <template #buttons
        ><div>
          <UiButton kind="primary" type="submit" :busy="action.busy">{{ t('save') }}</UiButton>
        </div></template
      >
    </UiForm>
    <PollsSwitch v-if="allowed(account, 'manage_channels', channel)" :account :channel />
    <p v-if="channel.permanent" class="fine">
      {{ t('permanent', { name: channel.name }) }}
    </p>
    <template v-else>
      <AddPeople :account :channel />
      <ChannelExits :account :channel />
    </template>
  </UiDialog>
</template>
