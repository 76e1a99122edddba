<script setup lang="ts">
import { ref } from 'vue'
import type { Doorway } from '../../client/bridge-join'
import { send } from '../bridge/commands'
import { useAction } from '../ui/action'
import UiButton from '../ui/UiButton.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import UiNotice from '../ui/UiNotice.vue'
import { useJoining } from './joining'
import OtherWays from './OtherWays.vue'
import StepFrame from './StepFrame.vue'
import { mayRegister, mayVisit } from './steps'
import { t } from './words'

defineProps<{ doorway: Doorway }>()
const joining = useJoining()

const password = ref('')
const action = useAction(() =>
  joining.signIn((code) =>
    send('join.login', { login: joining.login, password: password.value, code }),
  ),
)
</script>

<template>
  <StepFrame
    :title="t('login_title', { server: doorway.server.name })"
    :lead="joining.hosted ? t('hosted_here') : t('at_address', { address: doorway.address })"
    :back="doorway.known ? undefined : 'choose'"
  >
    <UiNotice v-if="doorway.known?.passwordless && !doorway.known.guest">{{
      t('no_password')
    }}</UiNotice>
    <UiForm :action>
      <UiField
        v-model="joining.login"
        name="login"
        :label="t('login')"
        autocomplete="username"
        :focused="!doorway.known"
      />
      <UiField
        v-model="password"
        name="password"
        :label="t('password')"
        type="password"
        autocomplete="current-password"
        :focused="Boolean(doorway.known)"
      />
      <template #buttons
        ><UiButton kind="primary" type="submit" :busy="action.busy">{{
          t('sign_in')
        }}</UiButton></template
      >
    </UiForm>
    <OtherWays :doorway />
    <UiButton kind="link" @click="joining.go('forgot')">{{ t('forgot') }}</UiButton>
    <UiButton v-if="mayRegister(doorway)" kind="link" @click="joining.go('register')">{{
      t('new_here')
    }}</UiButton>
    <UiNotice v-else-if="!doorway.known && !joining.hosted && !mayVisit(doorway)">{{
      t('invite_only')
    }}</UiNotice>
  </StepFrame>
</template>
