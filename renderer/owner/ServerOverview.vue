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
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()

const ways = [
  { value: 'invite', label: t('by_invite'), hint: t('by_invite_hint') },
  { value: 'open', label: t('open'), hint: t('open_hint') },
] as const

const form = reactive({ name: account.server.name, joining: account.server.joining })
const action = useAction(async () => {
  await request(account.id, 'server.update', form)
  toast(t('saved'))
})
</script>

<template>
  <UiForm :action>
    <UiField v-model="form.name" name="name" :label="t('server_name')" />
    <UiChoice v-model="form.joining" :label="t('who_can_join')" :options="ways" />
    <template #buttons
      ><div>
        <UiButton kind="primary" type="submit" :busy="action.busy">{{ t('save') }}</UiButton>
      </div></template
    >
  </UiForm>
</template>
