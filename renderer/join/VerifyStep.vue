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

const joining = useJoining()
const code = ref('')
const action = useAction(async () =>
  joining.advance(await send('join.verify', { code: code.value })),
)

async function resend(): Promise<void> {
  joining.advance(await send('join.resend', {}))
  toast('A new code is on its way.')
}
</script>

<template>
  <StepFrame
    title="Check your mail"
    :lead="`Enter the code that was sent to ${joining.mailedTo}.`"
    back="register"
  >
    <UiForm :action>
      <UiField
        v-model="code"
        name="code"
        label="Code"
        inputmode="numeric"
        autocomplete="one-time-code"
        hint="Nothing there? Look in your spam folder."
        focused
      />
      <template #buttons
        ><UiButton kind="primary" type="submit" :busy="action.busy">Verify</UiButton></template
      >
    </UiForm>
    <UiButton kind="link" @click="attempt(resend())">Send a new code</UiButton>
  </StepFrame>
</template>
