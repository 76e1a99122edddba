<script setup lang="ts">
import { computed } from 'vue'
import type { Doorway } from '../../client/bridge'
import { send } from '../bridge/commands'
import { useAction } from '../ui/action'
import UiButton from '../ui/UiButton.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import { useJoining } from './joining'
import NewPasswordField from './NewPasswordField.vue'
import StepFrame from './StepFrame.vue'
import { isOwnerInvite } from './steps'

const { doorway } = defineProps<{ doorway: Doorway }>()
const joining = useJoining()

const owner = computed(() => isOwnerInvite(doorway))
const lead = computed(() => {
  const { ticket, address } = doorway
  if (owner.value) return 'Name it, and create the account that owns it.'
  if (ticket.kind !== 'invite') return `Anyone can create an account at ${address}.`
  return `${ticket.invited_by ?? 'Someone'} invited you. Your account lives only on this server, at ${address}.`
})

const form = joining.newAccount
const action = useAction(async () => {
  const server_name = (owner.value && form.server_name.trim()) || undefined
  joining.advance(await send('join.register', { ...form, server_name }))
})
</script>

<template>
  <StepFrame
    :title="owner ? 'Your server is ready' : `Join ${doorway.server.name}`"
    :lead
    :back="joining.hosted ? 'choose' : 'link'"
  >
    <UiForm :action>
      <UiField
        v-if="owner"
        v-model="form.server_name"
        name="server_name"
        label="Server name"
        :placeholder="doorway.server.name"
        focused
      />
      <UiField
        v-model="form.username"
        name="username"
        label="Name"
        autocomplete="username"
        placeholder="What others will call you"
        :focused="!owner"
      />
      <UiField
        v-model="form.email"
        name="email"
        label="Email"
        inputmode="email"
        autocomplete="email"
        placeholder="Not shown to other members"
      />
      <NewPasswordField
        v-model="form.password"
        label="Password"
        :shortest="doorway.server.limits.password_min_characters"
      />
      <template #buttons
        ><UiButton kind="primary" type="submit" :busy="action.busy"
          >Create account</UiButton
        ></template
      >
    </UiForm>
    <UiButton v-if="!owner" kind="link" @click="joining.go('login')"
      >I already have an account</UiButton
    >
  </StepFrame>
</template>
