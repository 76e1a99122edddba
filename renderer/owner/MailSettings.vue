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

const { account } = defineProps<{ account: AccountView }>()

const securities = [
  { value: 'starttls', label: 'STARTTLS' },
  { value: 'tls', label: 'TLS' },
  { value: 'none', label: 'None (same computer only)' },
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
  toast(`Mail is on. A test mail went to ${account.me.email}.`)
})
</script>

<template>
  <p class="muted">
    <strong>Mail is {{ account.server.mail ? 'on' : 'off' }}.</strong>
    With it, newcomers confirm their address by a code, and anyone can reset their own password.
  </p>
  <UiLoading :action="loading" label="Loading mail settings…">
    <UiNotice v-if="fixed"
      >Mail goes through {{ form.host }}. That was set when the server was started, and can only be
      changed there.</UiNotice
    >
    <UiForm v-else :action>
      <div class="pair">
        <UiField
          v-model="form.host"
          name="smtp.host"
          label="SMTP server"
          placeholder="smtp.example.org"
        />
        <UiField
          v-model="form.from"
          name="smtp.from"
          label="Sender address"
          placeholder="parlor@example.org"
        />
        <UiField v-model="form.port" name="smtp.port" label="Port" inputmode="numeric" />
        <UiSelect v-model="form.security" label="Encryption" :options="securities" />
        <UiField v-model="form.username" name="smtp.username" label="SMTP user name" />
        <UiField
          v-model="form.password"
          name="smtp.password"
          label="SMTP password"
          type="password"
          :placeholder="account.server.mail ? 'Unchanged' : ''"
        />
      </div>
      <template #buttons>
        <div class="cluster">
          <UiButton kind="primary" type="submit" :busy="action.busy">Test and save</UiButton>
          <UiButton
            v-if="account.server.mail"
            @click="attempt(request(account.id, 'mail.configure', { smtp: null }))"
            >Turn mail off</UiButton
          >
        </div>
      </template>
    </UiForm>
  </UiLoading>
</template>
