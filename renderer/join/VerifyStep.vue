<script setup lang="ts">
import { ref } from 'vue'
import { send } from '../bridge/commands'
import { useAction } from '../ui/action'
import { attempt, toast } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import { useJoining } from './joining'
import StepFrame from './StepFrame.vue'
import { t } from './words'

const joining = useJoining()
const code = ref('')
const action = useAction(async () =>
  joining.advance(await send('join.verify', { code: code.value })),
)

async function resend(): Promise<void> {
  joining.advance(await send('join.resend', {}))
  toast(t('code_sent'))
}
</script>

<template>
  <StepFrame
    :title="t('verify_title')"
    :lead="t('verify_lead', { email: joining.mailedTo })"
    back="register"
  >
    <UiForm :action>
      <UiField
        v-model="code"
        name="code"
        :label="t('code')"
        inputmode="numeric"
        autocomplete="one-time-code"
        :hint="t('code_hint')"
        focused
      />
      <template #buttons
        ><UiButton kind="primary" type="submit" :busy="action.busy">{{
          t('verify')
        }}</UiButton></template
      >
    </UiForm>
    <UiButton kind="link" @click="attempt(resend())">{{ t('send_new_code') }}</UiButton>
  </StepFrame>
</template>
