<script setup lang="ts">
import { ref } from 'vue'
import type { AccountView } from '../../client/bridge'
import { sendConfirmed } from '../bridge/commands'
import { useAction } from '../ui/action'
import { toast } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()
const emit = defineEmits<{ close: [] }>()

const typed = ref('')
const action = useAction(async () => {
  await sendConfirmed('keys.recover', { account_id: account.id, key: typed.value })
  toast(t('recovered'))
  emit('close')
})
</script>

<template>
  <UiDialog :title="t('use_recovery_key')" @close="emit('close')">
    <UiForm :action>
      <UiField
        v-model="typed"
        name="key"
        :label="t('recovery_key')"
        :hint="t('key_enter')"
        focused
      />
      <p class="fine">{{ t('key_patience') }}</p>
      <template #buttons>
        <div class="cluster trailing">
          <UiButton @click="emit('close')">{{ t('cancel') }}</UiButton>
          <UiButton kind="primary" type="submit" :busy="action.busy">{{ t('unlock') }}</UiButton>
        </div>
      </template>
    </UiForm>
  </UiDialog>
</template>
