<script setup lang="ts">
import { ref } from 'vue'
import type { Doorway } from '../../client/bridge-join'
import { useAction } from '../ui/action'
import UiButton from '../ui/UiButton.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import { useJoining } from './joining'
import StepFrame from './StepFrame.vue'
import { t } from './words'

defineProps<{ doorway: Doorway }>()
const joining = useJoining()

const { withCode } = joining
const code = ref('')
const action = useAction(async () => {
  // Without a code the server would ask for one, and that is this step.
  if (!code.value.trim()) throw new Error(t('code_lead'))
  if (withCode) await joining.signIn(() => withCode(code.value))
})
</script>

<template>
  <StepFrame :title="t('code_title')" :lead="t('code_lead')" back="login">
    <UiForm :action>
      <UiField
        v-model="code"
        name="code"
        :label="t('code')"
        autocomplete="one-time-code"
        autocapitalize="off"
        focused
      />
      <template #buttons
        ><UiButton kind="primary" type="submit" :busy="action.busy">{{
          t('sign_in')
        }}</UiButton></template
      >
    </UiForm>
    <p class="fine">{{ t('code_lost', { server: doorway.server.name }) }}</p>
  </StepFrame>
</template>
