<script setup lang="ts">
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { request } from '../bridge/commands'
import ChannelEmblem from '../channels/ChannelEmblem.vue'
import ChannelExits from '../channels/ChannelExits.vue'
import PollsSwitch from '../channels/PollsSwitch.vue'
import PicturePicker from '../files/PicturePicker.vue'
import { allowed } from '../people/roles'
import { closeDialog } from '../shell/dialogs'
import { useAction } from '../ui/action'
import { useEdits } from '../ui/edits'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import { t } from './words'

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()

const { form, changes } = useEdits(() => ({ name: channel.name, description: channel.description }))
const action = useAction(async () => {
  await request(account.id, 'group.update', { channel_id: channel.id, ...changes() })
  closeDialog()
})

function setPicture(picture_id: string | null): void {
  attempt(request(account.id, 'group.update', { channel_id: channel.id, picture_id }))
}
</script>

<template>
  <div
    v-if="allowed(account, 'send', channel) && allowed(account, 'attach', channel)"
    class="picture"
  >
    <ChannelEmblem :account :channel :size="56" />
    <PicturePicker
      :account
      :label="t('picture')"
      :has-picture="channel.picture_id !== null"
      @change="setPicture"
    />
  </div>
  <UiForm v-if="allowed(account, 'send', channel)" :action>
    <UiField v-model="form.name" name="name" :label="t('name')" />
    <UiField v-model="form.description" name="description" :label="t('description')" />
    <template #buttons>
      <div>
        <UiButton kind="primary" type="submit" :busy="action.busy">{{ t('save') }}</UiButton>
      </div>
    </template>
  </UiForm>
  <PollsSwitch v-if="allowed(account, 'manage_polls', channel)" :account :channel />
  <ChannelExits :account :channel />
</template>

<style scoped>
.picture {
  display: flex;
  align-items: center;
  gap: 16px;
}
</style>
