<script setup lang="ts">
import { reactive } from 'vue'
import type { AccountView } from '../../client/bridge'
import { request } from '../bridge/commands'
import { useAction } from '../ui/action'
import { toast } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiChoice from '../ui/UiChoice.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'

const { account } = defineProps<{ account: AccountView }>()

const ways = [
  { value: 'invite', label: 'By invite', hint: 'Only people with an invite link' },
  { value: 'open', label: 'Open', hint: 'Anyone who can reach the server' },
] as const

const form = reactive({ name: account.server.name, joining: account.server.joining })
const action = useAction(async () => {
  await request(account.id, 'server.update', form)
  toast('Server settings saved.')
})
</script>

<template>
  <UiForm :action>
    <UiField v-model="form.name" name="name" label="Server name" />
    <UiChoice v-model="form.joining" label="Who can join" :options="ways" />
    <template #buttons
      ><div>
        <UiButton kind="primary" type="submit" :busy="action.busy">Save</UiButton>
      </div></template
    >
  </UiForm>
</template>
