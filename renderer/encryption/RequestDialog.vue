<script setup lang="ts">
import { computed, ref, watchEffect } from 'vue'
import type { AccountView } from '../../client/bridge'
import { request, sendConfirmed } from '../bridge/commands'
import { useAction } from '../ui/action'
import { toast } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import UiNotice from '../ui/UiNotice.vue'
import { isolated } from './standing'
import { t } from './words'

const { account, deviceId } = defineProps<{ account: AccountView; deviceId: string }>()
const emit = defineEmits<{ close: [] }>()

const asking = computed(() => account.encryption.requests.find((one) => one.device_id === deviceId))
// The request is gone from the account before the dialog is.
const name = isolated(asking.value?.name ?? '')
const code = ref('')

const approving = useAction(async () => {
  const answer = { account_id: account.id, device_id: deviceId, code: code.value }
  await sendConfirmed('keys.approve', answer)
  toast(t('approved', { name }))
  emit('close')
})
const refusing = useAction(async () => {
  await request(account.id, 'device.revoke', { device_id: deviceId })
  toast(t('turned_away'), 'danger')
  emit('close')
})

watchEffect(() => asking.value ?? emit('close'))
</script>

<template>
  <UiDialog :title="t('request_title')" @close="emit('close')">
    <UiForm :action="approving">
      <p>{{ t('request_text', { name }) }}</p>
      <UiField v-model="code" name="code" :label="t('code')" :hint="t('request_hint')" focused />
      <UiNotice v-if="refusing.failure" tone="danger">{{ refusing.failure.message }}</UiNotice>
      <template #buttons>
        <div class="cluster trailing">
          <UiButton :busy="refusing.busy" @click="refusing.run()">{{ t('not_me') }}</UiButton>
          <UiButton kind="primary" type="submit" :busy="approving.busy">{{
            t('approve')
          }}</UiButton>
        </div>
      </template>
    </UiForm>
  </UiDialog>
</template>
