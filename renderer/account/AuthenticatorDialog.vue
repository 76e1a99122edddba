<script setup lang="ts">
import { ref } from 'vue'
import type { AccountView } from '../../client/bridge'
import { request } from '../bridge/commands'
import QrPicture from '../invites/QrPicture.vue'
import { useAction } from '../ui/action'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import { t } from './words'

const { account } = defineProps<{ account: AccountView; secret: string; uri: string }>()
const emit = defineEmits<{ enabled: [recoveryCodes: string[]]; close: [] }>()

const code = ref('')
const action = useAction(async () => {
  emit('enabled', (await request(account.id, 'totp.enable', { code: code.value })).recovery_codes)
})
</script>

<template>
  <UiDialog :title="t('set_up_title')" @close="emit('close')">
    <div class="scan">
      <QrPicture class="picture" :text="uri" :label="t('qr_label')" />
      <div class="words">
        <p>{{ t('scan') }}</p>
        <p class="fine">{{ t('type_key') }}</p>
        <code class="code" dir="ltr">{{ secret.replace(/.{4}(?=.)/g, '$& ') }}</code>
      </div>
    </div>
    <UiForm :action>
      <UiField
        v-model="code"
        name="code"
        :label="t('code')"
        :hint="t('code_hint')"
        inputmode="numeric"
        autocomplete="one-time-code"
        focused
      />
      <template #buttons>
        <div class="cluster trailing">
          <UiButton @click="emit('close')">{{ t('cancel') }}</UiButton>
          <UiButton kind="primary" type="submit" :busy="action.busy">{{ t('enable') }}</UiButton>
        </div>
      </template>
    </UiForm>
  </UiDialog>
</template>

<style scoped>
.scan {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  justify-content: center;
  gap: 16px;
}
.picture {
  inline-size: 184px;
  border: 1px solid var(--line);
}
.words {
  display: grid;
  flex: 1 1 160px;
  gap: 8px;
}
code {
  user-select: all;
}
</style>
