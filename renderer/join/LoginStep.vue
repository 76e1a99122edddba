<script setup lang="ts">
import { ref } from 'vue'
import type { Doorway } from '../../client/bridge'
import { send } from '../bridge/commands'
import { useAction } from '../ui/action'
import UiButton from '../ui/UiButton.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import UiNotice from '../ui/UiNotice.vue'
import { useJoining } from './joining'
import StepFrame from './StepFrame.vue'
import { mayRegister } from './steps'

defineProps<{ doorway: Doorway }>()
const joining = useJoining()

const password = ref('')
const action = useAction(async () =>
  joining.advance(await send('join.login', { login: joining.login, password: password.value })),
)
</script>

<template>
  <StepFrame
    :title="`Sign in to ${doorway.server.name}`"
    :lead="joining.hosted ? 'Hosted on this computer.' : `At ${doorway.address}.`"
    :back="doorway.known ? undefined : 'choose'"
  >
    <UiForm :action>
      <UiField
        v-model="joining.login"
        name="login"
        label="Name or email"
        autocomplete="username"
        :focused="!doorway.known"
      />
      <UiField
        v-model="password"
        name="password"
        label="Password"
        type="password"
        autocomplete="current-password"
        :focused="Boolean(doorway.known)"
      />
      <template #buttons
        ><UiButton kind="primary" type="submit" :busy="action.busy">Sign in</UiButton></template
      >
    </UiForm>
    <UiButton kind="link" @click="joining.go('forgot')">I forgot my password</UiButton>
    <UiButton v-if="mayRegister(doorway)" kind="link" @click="joining.go('register')"
      >I am new here</UiButton
    >
    <UiNotice v-else-if="!doorway.known && !joining.hosted"
      >New here? This server is by invite only. Ask its owner for an invite link.</UiNotice
    >
  </StepFrame>
</template>
