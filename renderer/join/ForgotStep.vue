<script setup lang="ts">
import { computed, reactive, ref } from 'vue'
import type { Doorway } from '../../client/bridge-join'
import { send } from '../bridge/commands'
import { useAction } from '../ui/action'
import { attempt, toast } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import { useJoining } from './joining'
import NewPasswordField from './NewPasswordField.vue'
import StepFrame from './StepFrame.vue'
import { t } from './words'

const { doorway } = defineProps<{ doorway: Doorway }>()
const joining = useJoining()

const mailed = ref(false)
const form = reactive({ code: '', password: '' })

const lead = computed(() => {
  if (mailed.value) return t('forgot_mailed', { login: joining.login })
  if (doorway.server.mail) return t('forgot_by_mail')
  return joining.hosted ? t('forgot_hosted') : t('forgot_no_mail')
})

async function mailCode(): Promise<void> {
  await send('join.forgot', { login: joining.login })
  if (mailed.value) toast(t('code_sent'))
  mailed.value = true
}

const action = useAction(async () => {
  if (!mailed.value) return mailCode()
  await joining.signIn((second_code) =>
    send('join.reset_by_mail', { login: joining.login, ...form, second_code }),
  )
})
</script>

<template>
  <StepFrame :title="t('forgot_title')" :lead back="login">
    <UiForm v-if="doorway.server.mail" :action>
      <template v-if="mailed">
        <UiField
          v-model="form.code"
          name="code"
          :label="t('code')"
          inputmode="numeric"
          autocomplete="one-time-code"
          focused
        />
        <NewPasswordField
          v-model="form.password"
          :label="t('new_password')"
          :shortest="doorway.server.limits.password_min_characters"
        />
      </template>
      <UiField v-else v-model="joining.login" name="login" :label="t('login')" focused />
      <template #buttons>
        <UiButton kind="primary" type="submit" :busy="action.busy">{{
          mailed ? t('set_password') : t('mail_code')
        }}</UiButton>
      </template>
    </UiForm>
    <UiButton v-if="mailed" kind="link" @click="attempt(mailCode())">{{
      t('send_new_code')
    }}</UiButton>
    <template v-else>
      <UiButton v-if="joining.hosted" @click="joining.host(true)">{{ t('reset_owner') }}</UiButton>
      <UiButton @click="joining.askForLink()">{{ t('paste_reset_link') }}</UiButton>
    </template>
  </StepFrame>
</template>
