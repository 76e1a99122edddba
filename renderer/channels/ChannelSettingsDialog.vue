<script setup lang="ts">
import { computed, reactive } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { request } from '../bridge/commands'
import { everyone } from '../people/directory'
import PeopleList from '../people/PeopleList.vue'
import { mayManage } from '../people/roles'
import { closeDialog } from '../shell/dialogs'
import { useAction } from '../ui/action'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import UiSection from '../ui/UiSection.vue'
import ChannelExits from './ChannelExits.vue'

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()

const form = reactive({ name: channel.name, description: channel.description })
const action = useAction(async () => {
  await request(account.id, 'channel.update', {
    channel_id: channel.id,
    name: channel.permanent ? undefined : form.name,
    description: form.description,
  })
  closeDialog()
})

const outsiders = computed(() => {
  const members = new Set(channel.member_ids)
  return everyone(account).filter(({ id }) => !members.has(id))
})

function add(user_id: string): void {
  attempt(request(account.id, 'channel.invite', { channel_id: channel.id, user_id }))
}
</script>

<template>
  <UiDialog :title="`Settings for #${channel.name}`" @close="closeDialog">
    <UiForm v-if="mayManage(account, channel)" :action>
      <UiField v-if="!channel.permanent" v-model="form.name" name="name" label="Channel name" />
      <UiField v-model="form.description" name="description" label="Description" />
      <template #buttons
        ><div>
          <UiButton kind="primary" type="submit" :busy="action.busy">Save</UiButton>
        </div></template
      >
    </UiForm>
    <p v-if="channel.permanent" class="fine">
      Everyone on the server is in #{{ channel.name }}. It cannot be left, renamed or deleted.
    </p>
    <template v-else>
      <UiSection title="Add people">
        <PeopleList v-if="outsiders.length" v-slot="{ user }" :account :users="outsiders">
          <UiButton small :aria-label="`Add ${user.username}`" @click="add(user.id)">Add</UiButton>
        </PeopleList>
        <p v-else class="fine">Everyone on the server is already here.</p>
      </UiSection>
      <ChannelExits :account :channel />
    </template>
  </UiDialog>
</template>
