<script setup lang="ts">
import { reactive } from 'vue'
import type { AccountView } from '../../client/bridge'
import { request } from '../bridge/commands'
import NewPasswordField from '../join/NewPasswordField.vue'
import { useAction } from '../ui/action'
import { toast } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()

const form = reactive({ current_password: '', password: '' })
const action = useAction(async () => {
  await request(account.id, 'auth.change_password', form)
  Object.assign(form, { current_password: '', password: '' })
  toast(t('passwordChanged'))
})
</script>

<template>
  <UiForm :action>
    <div class="pair">
      <UiField
        v-model="form.current_password"
        name="current_password"
        :label="t('currentPassword')"
        type="password"
        autocomplete="current-password"
      />
      <NewPasswordField
        v-model="form.password"
        :label="t('newPassword')"
        :shortest="account.limits.password_min_characters"
      />
    </div>
    <template #buttons
      ><div>
        <UiButton type="submit" :busy="action.busy">{{ t('changePassword') }}</UiButton>
      </div></template
    >
  </UiForm>
</template>
