<script setup lang="ts">
import { ref } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { User } from '../../protocol/users'
import { request, send } from '../bridge/commands'
import { allowed } from '../people/roles'
import { useAction } from '../ui/action'
import { toast } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiChoice from '../ui/UiChoice.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiForm from '../ui/UiForm.vue'
import { t } from './words'

const { account, user = undefined } = defineProps<{
  account: AccountView
  /** Someone else's, in place of one's own. */
  user?: User
}>()
const emit = defineEmits<{ close: [] }>()

// The name is gone from the account before the dialog is.
const title = user ? t('delete_other_ask', { name: user.username }) : t('delete_ask')
const fates = [
  { value: 'keep', label: t('keep_messages'), hint: t('keep_messages_hint') },
  { value: 'delete', label: t('delete_messages'), hint: t('delete_messages_hint') },
] as const
const fate = ref<'keep' | 'delete'>('keep')

const action = useAction(async () => {
  const { id: account_id } = account
  const messages = fate.value === 'delete'
  if (user?.bot && allowed(account, 'manage_bots'))
    await request(account_id, 'bot.delete', { bot_id: user.id, messages })
  else if (user) await request(account_id, 'member.delete', { user_id: user.id, messages })
  else {
    await request(account_id, 'account.delete', { messages })
    await send('account.remove', { account_id })
  }
  toast(t('deleted'))
  emit('close')
})
</script>

<template>
  <UiDialog :title role="alertdialog" @close="emit('close')">
    <UiForm :action>
      <p>{{ t('delete_text', { server: account.server.name }) }}</p>
      <UiChoice v-model="fate" :label="t('messages')" :options="fates" />
      <template #buttons>
        <div class="cluster trailing">
          <UiButton @click="emit('close')">{{ t('cancel') }}</UiButton>
          <UiButton kind="danger" type="submit" :busy="action.busy">{{
            t('delete_account')
          }}</UiButton>
        </div>
      </template>
    </UiForm>
  </UiDialog>
</template>
