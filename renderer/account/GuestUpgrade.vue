<script setup lang="ts">
import { reactive, ref, shallowRef } from 'vue'
import type { AccountView } from '../../client/bridge'
import { request } from '../bridge/commands'
import NewPasswordField from '../join/NewPasswordField.vue'
import { useAction } from '../ui/action'
import { attempt, toast } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import UiSection from '../ui/UiSection.vue'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()

const form = reactive({ username: account.me.display_name ?? '', email: '', password: '' })
const link = ref('')
const code = ref('')
const mailed = shallowRef<{ registration_id: string; email: string } | null>(null)

const action = useAction(async () => {
  const invite = /join[/=]([\w-]+)/i.exec(link.value)?.[1] ?? (link.value.trim() || undefined)
  const registration_id = mailed.value?.registration_id
  const reply = registration_id
    ? await request(account.id, 'account.verify', { registration_id, code: code.value })
    : await request(account.id, 'account.upgrade', { ...form, invite })
  if (reply.status === 'verify') mailed.value = reply
  else toast(t('upgraded'))
})

async function resend(registration_id: string): Promise<void> {
  await request(account.id, 'auth.resend', { registration_id })
  toast(t('code_sent'))
}
</script>

<template>
  <UiSection :title="t('upgrade_title')">
    <UiForm :action>
      <template v-if="mailed">
        <p class="muted">{{ t('upgrade_mailed', { email: mailed.email }) }}</p>
        <UiField
          v-model="code"
          name="code"
          :label="t('code')"
          inputmode="numeric"
          autocomplete="one-time-code"
          focused
        />
      </template>
      <template v-else>
        <p class="muted">{{ t('upgrade_text') }}</p>
        <div class="pair">
          <UiField
            v-model="form.username"
            name="username"
            :label="t('name')"
            autocomplete="username"
          />
          <UiField
            v-model="form.email"
            name="email"
            :label="t('email')"
            inputmode="email"
            autocomplete="email"
          />
          <NewPasswordField
            v-model="form.password"
            :label="t('password')"
            :shortest="account.limits.password_min_characters"
          />
          <UiField
            v-if="account.server.joining !== 'open'"
            v-model="link"
            name="invite"
            :label="t('invite_link')"
            :hint="t('invite_hint')"
          />
        </div>
      </template>
      <template #buttons>
        <div class="cluster">
          <UiButton kind="primary" type="submit" :busy="action.busy">{{
            t('create_account')
          }}</UiButton>
          <template v-if="mailed">
            <UiButton @click="attempt(resend(mailed.registration_id))">{{
              t('send_new_code')
            }}</UiButton>
            <UiButton kind="link" @click="mailed = null">{{ t('back') }}</UiButton>
          </template>
        </div>
      </template>
    </UiForm>
  </UiSection>
</template>
