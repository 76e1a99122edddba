<script setup lang="ts">
import { LockOpen } from 'lucide-vue-next'
import { ref } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Message } from '../../protocol/messages'
import type { User } from '../../protocol/users'
import { request } from '../bridge/commands'
import { t as encryptionWords } from '../encryption/words'
import { gistOf } from '../messages/gist'
import { useAction } from '../ui/action'
import { toast } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import UiNotice from '../ui/UiNotice.vue'
import QuotedMessage from './QuotedMessage.vue'
import { identify } from './wording'
import { t } from './words'

const {
  account,
  user,
  message = undefined,
} = defineProps<{
  account: AccountView
  user: User
  message?: Message
}>()
const emit = defineEmits<{ close: [] }>()

const name = identify(user)
const reason = ref('')
const said = message ? message.text || gistOf(message) : ''

const action = useAction(async () => {
  const quote = message?.encrypted ? said : undefined
  const subject = message ? { message_id: message.id, quote } : { user_id: user.id }
  await request(account.id, 'report.create', { ...subject, reason: reason.value })
  emit('close')
  toast(t('report_done'))
})
</script>

<template>
  <UiDialog
    :title="message ? t('report_message_title') : t('report_person_title', { name })"
    @close="emit('close')"
  >
    <UiForm :action>
      <p class="muted">{{ t(message ? 'report_message_text' : 'report_person_text') }}</p>
      <QuotedMessage v-if="message" :name :text="said" :at="message.created_at" />
      <UiNotice v-if="message?.encrypted" tone="warning" :icon="LockOpen">{{
        encryptionWords('report_encrypted')
      }}</UiNotice>
      <UiField
        v-model="reason"
        name="reason"
        :label="t('report_reason')"
        :hint="t(user.role === 'owner' ? 'report_hint_owner' : 'report_hint', { name })"
        :maxlength="account.limits.reason_characters"
        focused
      />
      <template #buttons>
        <div class="cluster trailing">
          <UiButton @click="emit('close')">{{ t('cancel') }}</UiButton>
          <UiButton kind="primary" type="submit" :busy="action.busy">{{ t('report') }}</UiButton>
        </div>
      </template>
    </UiForm>
  </UiDialog>
</template>
