<script setup lang="ts">
import { Hash, Lock } from 'lucide-vue-next'
import { reactive } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Params } from '../../protocol/contract'
import { request } from '../bridge/commands'
import { closeDialog } from '../shell/dialogs'
import { useNavigation } from '../shell/navigation'
import { useAction } from '../ui/action'
import UiButton from '../ui/UiButton.vue'
import UiChoice from '../ui/UiChoice.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'

const { account } = defineProps<{ account: AccountView }>()
const navigation = useNavigation()

const kinds = [
  { value: 'public', label: 'Public', hint: 'Anyone on this server can join', icon: Hash },
  { value: 'private', label: 'Private', hint: 'Only people who are added', icon: Lock },
] as const

const form = reactive<Required<Params<'channel.create'>>>({
  name: '',
  description: '',
  kind: 'public',
})
const action = useAction(async () => {
  const { channel } = await request(account.id, 'channel.create', form)
  navigation.open(account.id, channel.id)
  closeDialog()
})
</script>

<template>
  <UiDialog title="New channel" @close="closeDialog">
    <UiForm :action>
      <UiField
        v-model="form.name"
        name="name"
        label="Channel name"
        placeholder="weekend-plans"
        focused
      />
      <UiField
        v-model="form.description"
        name="description"
        label="Description"
        hint="Optional. Shown at the top of the channel."
      />
      <UiChoice v-model="form.kind" label="Who can see it" :options="kinds" />
      <template #buttons
        ><UiButton kind="primary" type="submit" :busy="action.busy"
          >Create channel</UiButton
        ></template
      >
    </UiForm>
  </UiDialog>
</template>
