<script setup lang="ts">
import { computed, ref } from 'vue'
import type { Doorway } from '../../client/bridge-join'
import { send } from '../bridge/commands'
import { useAction } from '../ui/action'
import UiButton from '../ui/UiButton.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import { useJoining } from './joining'
import StepFrame from './StepFrame.vue'
import { mayRegister } from './steps'
import { t } from './words'

const { doorway } = defineProps<{ doorway: Doorway }>()
const joining = useJoining()

const lead = computed(() => {
  const { known, ticket } = doorway
  if (known?.guest) return t('guest_again', { name: known.username })
  const name = ticket.kind === 'invite' && ticket.role === 'guest' && ticket.invited_by
  return name ? t('guest_invited_by', { name }) : t('guest_lead')
})

const name = ref(joining.newAccount.username)
const action = useAction(() =>
  joining.signIn(() => send('join.guest', { name: name.value.trim() || undefined })),
)
</script>

<template>
  <StepFrame
    :title="t('guest_title', { server: doorway.server.name })"
    :lead
    :back="doorway.known ? undefined : 'link'"
  >
    <UiForm :action>
      <UiField
        v-if="!doorway.known?.guest"
        v-model="name"
        name="name"
        :label="t('name')"
        autocomplete="nickname"
        :placeholder="t('name_placeholder')"
        :hint="t('guest_hint')"
        focused
      />
      <template #buttons
        ><UiButton kind="primary" type="submit" :busy="action.busy">{{
          t('guest_enter')
        }}</UiButton></template
      >
    </UiForm>
    <UiButton v-if="mayRegister(doorway)" kind="link" @click="joining.go('register')">{{
      t('want_account')
    }}</UiButton>
    <UiButton kind="link" @click="joining.go('login')">{{ t('have_account') }}</UiButton>
  </StepFrame>
</template>
