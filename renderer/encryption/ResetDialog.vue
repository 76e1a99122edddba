<script setup lang="ts">
import { ref } from 'vue'
import type { AccountView } from '../../client/bridge'
import { sendConfirmed } from '../bridge/commands'
import { useAction } from '../ui/action'
import { toast } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiForm from '../ui/UiForm.vue'
import { isReady } from './standing'
import TickBox from './TickBox.vue'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()
const emit = defineEmits<{ close: [] }>()

const keepsHistory = isReady(account)
const understood = ref(false)
const action = useAction(async () => {
  await sendConfirmed('keys.reset', { account_id: account.id })
  toast(t('reset_done'))
  emit('close')
})
</script>

<template>
  <UiDialog :title="t('reset_title')" role="alertdialog" @close="emit('close')">
    <UiForm :action>
      <p>{{ t('reset_intro') }}</p>
      <ul>
        <li>
          <strong>{{ t(keepsHistory ? 'reset_history_kept' : 'reset_history') }}</strong>
        </li>
        <li>{{ t('reset_devices') }}</li>
        <li>{{ t('reset_contacts') }}</li>
      </ul>
      <p class="muted">{{ t('reset_kept') }}</p>
      <TickBox v-model="understood" :label="t('reset_understood')" />
      <template #buttons>
        <div class="cluster trailing">
          <UiButton @click="emit('close')">{{ t('cancel') }}</UiButton>
          <UiButton kind="danger" type="submit" :disabled="!understood" :busy="action.busy">
            {{ t('reset') }}
          </UiButton>
        </div>
      </template>
    </UiForm>
  </UiDialog>
</template>

<style scoped>
ul {
  display: grid;
  gap: 6px;
  padding-inline-start: 20px;
  list-style: disc;
}
</style>
