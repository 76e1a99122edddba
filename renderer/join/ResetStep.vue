<script setup lang="ts">
import { ref } from 'vue'
import type { Doorway } from '../../client/bridge-join'
import { send } from '../bridge/commands'
import { useAction } from '../ui/action'
import UiButton from '../ui/UiButton.vue'
import UiForm from '../ui/UiForm.vue'
import { useJoining } from './joining'
import NewPasswordField from './NewPasswordField.vue'
import StepFrame from './StepFrame.vue'
import { t } from './words'

defineProps<{ doorway: Doorway }>()
const joining = useJoining()

const password = ref('')
const action = useAction(() =>
  joining.signIn(() => send('join.reset_by_link', { password: password.value })),
)
</script>

<template>
  <StepFrame
    :title="t('reset_title')"
    :lead="t('reset_lead', { server: doorway.server.name })"
    back="choose"
  >
    <UiForm :action>
      <NewPasswordField
        v-model="password"
        :label="t('new_password')"
        :shortest="doorway.server.limits.password_min_characters"
        focused
      />
      <template #buttons
        ><UiButton kind="primary" type="submit" :busy="action.busy">{{
          t('set_password')
        }}</UiButton></template
      >
    </UiForm>
    <p class="fine">{{ t('reset_second_step') }}</p>
  </StepFrame>
</template>
