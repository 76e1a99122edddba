<script setup lang="ts">
import { reactive, ref } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Smtp } from '../../protocol/server'
import { request } from '../bridge/commands'
import { parsePort } from '../hosting/port'
import { useAction } from '../ui/action'
import { attempt, toast } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import UiLoading from '../ui/UiLoading.vue'
import UiNotice from '../ui/UiNotice.vue'
import UiSelect from '../ui/UiSelect.vue'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()

const securities = [
  { value: 'starttls', label: 'STARTTLS' },
  { value: 'tls', label: 'TLS' },
  { value: 'none', label: t('no_encryption') },
] as const

const fixed = ref(false)
const form = reactive<Omit<Smtp, 'port'> & { port: string; password: string }>({
  host: '',
  port: '587',
  security: 'starttls',
  username: '',
  password: '',
  from: '',
})

const loading = useAction(async () => {
  const settings = await request(account.id, 'mail.settings', {})
  fixed.value = settings.fixed
  if (settings.smtp) Object.assign(form, settings.smtp, { port: String(settings.smtp.port) })
})
void loading.run()

const action = useAction(async () => {
  const smtp = {
    ...form,
    port: parsePort(form.port, 'smtp.port'),
    password: form.password || undefined,
  }
  await request(account.id, 'mail.configure', { smtp })
  form.password = ''
  toast(t('mail_tested', { email: account.me.email }))
})
</script>

<template>
  <p class="muted">
    <strong>{{ t(account.server.mail ? 'mail_on' : 'mail_off') }}</strong>
    {{ t('about_mail') }}
  </p>
  <UiLoading :action="loading" :label="t('mail_loading')">
    <UiNotice v-if="fixed">{{ t('mail_fixed', { host: form.host }) }}</UiNotice>
    <UiForm v-else :action>
      <div class="pair">
        <UiField
          v-model="form.host"
          name="smtp.host"
          :label="t('smtp_server')"
          :placeholder="t('smtp_example')"
        />
        <UiField
          v-model="form.from"
          name="smtp.from"
          :label="t('sender')"
          :placeholder="t('sender_example')"
        />
        <UiField v-model="form.port" name="smtp.port" :label="t('port')" inputmode="numeric" />
        <UiSelect v-model="form.security" :label="t('encryption')" :options="securities" />
        <UiField v-model="form.username" name="smtp.username" :label="t('smtp_user')" />
        <UiField
          v-model="form.password"
          name="smtp.password"
          :label="t('smtp_password')"
          type="password"
          :placeholder="account.server.mail ? t('unchanged') : ''"
        />
      </div>
      <template #buttons>
        <div class="cluster">
          <UiButton kind="primary" type="submit" :busy="action.busy">{{
            t('test_and_save')
          }}</UiButton>
          <UiButton
            v-if="account.server.mail"
            @click="attempt(request(account.id, 'mail.configure', { smtp: null }))"
            >{{ t('turn_mail_off') }}</UiButton
          >
        </div>
      </template>
    </UiForm>
  </UiLoading>
</template>
