<script setup lang="ts">
import { ref } from 'vue'
import type { AccountView } from '../../client/bridge'
import { request } from '../bridge/commands'
import { useAction } from '../ui/action'
import UiButton from '../ui/UiButton.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import { t } from './words'

const { account, proof } = defineProps<{
  account: AccountView
  proof: 'password' | 'token' | 'none'
}>()
const emit = defineEmits<{ settle: [confirmed: boolean] }>()

const given = ref('')
const action = useAction(async () => {
  const token = /token=([\w.-]+)/.exec(given.value)?.[1] ?? given.value
  const proofs = { password: { password: given.value }, token: { token }, none: {} }
  await request(account.id, 'auth.confirm', proofs[proof])
  emit('settle', true)
})
</script>

<template>
  <UiForm :action>
    <p class="muted">{{ t(`confirm_by_${proof}`, { server: account.server.name }) }}</p>
    <UiField
      v-if="proof === 'password'"
      v-model="given"
      name="password"
      :label="t('password')"
      type="password"
      autocomplete="current-password"
      focused
    />
    <UiField
      v-else-if="proof === 'token'"
      v-model="given"
      name="token"
      :label="t('sign_in_link')"
      focused
    />
    <template #buttons>
      <div class="cluster trailing">
        <UiButton @click="emit('settle', false)">{{ t('cancel') }}</UiButton>
        <UiButton kind="primary" type="submit" :busy="action.busy">{{ t('confirm') }}</UiButton>
      </div>
    </template>
  </UiForm>
</template>
