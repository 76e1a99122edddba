<script setup lang="ts">
import { computed, reactive, ref } from 'vue'
import type { Doorway } from '../../client/bridge'
import { send } from '../bridge/commands'
import { useAction } from '../ui/action'
import { attempt, toast } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import { useJoining } from './joining'
import NewPasswordField from './NewPasswordField.vue'
import StepFrame from './StepFrame.vue'

const { doorway } = defineProps<{ doorway: Doorway }>()
const joining = useJoining()

const mailed = ref(false)
const form = reactive({ code: '', password: '' })

const lead = computed(() => {
  if (mailed.value) return `If ${joining.login} has an account here, a code is on its way by mail.`
  if (doorway.server.mail) return 'The server can mail you a code with which to choose a new one.'
  return joining.hosted
    ? 'This computer hosts the server, so the owner’s password can be reset right here. Anyone else needs a reset link from the owner.'
    : 'This server sends no mail. Ask its owner for a reset link, and paste it here.'
})

async function mailCode(): Promise<void> {
  await send('join.forgot', { login: joining.login })
  if (mailed.value) toast('A new code is on its way.')
  mailed.value = true
}

const action = useAction(async () => {
  if (!mailed.value) return mailCode()
  joining.advance(await send('join.reset_by_mail', { login: joining.login, ...form }))
})
</script>

<template>
  <StepFrame title="Reset your password" :lead back="login">
    <UiForm v-if="doorway.server.mail" :action>
      <template v-if="mailed">
        <UiField
          v-model="form.code"
          name="code"
          label="Code"
          inputmode="numeric"
          autocomplete="one-time-code"
          focused
        />
        <NewPasswordField
          v-model="form.password"
          label="New password"
          :shortest="doorway.server.limits.password_min_characters"
        />
      </template>
      <UiField v-else v-model="joining.login" name="login" label="Name or email" focused />
      <template #buttons>
        <UiButton kind="primary" type="submit" :busy="action.busy">{{
          mailed ? 'Set password' : 'Mail me a code'
        }}</UiButton>
      </template>
    </UiForm>
    <UiButton v-if="mailed" kind="link" @click="attempt(mailCode())">Send a new code</UiButton>
    <template v-else>
      <UiButton v-if="joining.hosted" @click="joining.host(true)"
        >Reset the owner’s password</UiButton
      >
      <UiButton @click="joining.askForLink()">Paste a reset link</UiButton>
    </template>
  </StepFrame>
</template>
