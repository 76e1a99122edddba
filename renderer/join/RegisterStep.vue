<script setup lang="ts">
import { computed } from 'vue'
import type { Doorway } from '../../client/bridge-join'
import { send } from '../bridge/commands'
import { useAction } from '../ui/action'
import UiButton from '../ui/UiButton.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import { useJoining } from './joining'
import NewPasswordField from './NewPasswordField.vue'
import OtherWays from './OtherWays.vue'
import StepFrame from './StepFrame.vue'
import { isOwnerInvite } from './steps'
import { t } from './words'

const { doorway } = defineProps<{ doorway: Doorway }>()
const joining = useJoining()

const owner = computed(() => isOwnerInvite(doorway))
const lead = computed(() => {
  const { ticket, address } = doorway
  if (owner.value) return t('owner_lead')
  if (ticket.kind !== 'invite') return t('open_to_all', { address })
  return ticket.invited_by
    ? t('invited_by', { name: ticket.invited_by, address })
    : t('invited', { address })
})

const form = joining.newAccount
const action = useAction(async () => {
  const server_name = (owner.value && form.server_name.trim()) || undefined
  joining.advance(await send('join.register', { ...form, server_name }))
})
</script>

<template>
  <StepFrame
    :title="owner ? t('owner_title') : t('register_title', { server: doorway.server.name })"
    :lead
    :back="joining.hosted ? 'choose' : 'link'"
  >
    <UiForm :action>
      <UiField
        v-if="owner"
        v-model="form.server_name"
        name="server_name"
        :label="t('server_name')"
        :placeholder="doorway.server.name"
        focused
      />
      <UiField
        v-model="form.username"
        name="username"
        :label="t('name')"
        autocomplete="username"
        :placeholder="t('name_placeholder')"
        :focused="!owner"
      />
      <UiField
        v-model="form.email"
        name="email"
        :label="t('email')"
        inputmode="email"
        autocomplete="email"
        :placeholder="t('email_placeholder')"
      />
      <NewPasswordField
        v-model="form.password"
        :label="t('password')"
        :shortest="doorway.server.limits.password_min_characters"
      />
      <template #buttons
        ><UiButton kind="primary" type="submit" :busy="action.busy">{{
          t('create_account')
        }}</UiButton></template
      >
    </UiForm>
    <OtherWays v-if="!owner" :doorway />
    <UiButton v-if="!owner" kind="link" @click="joining.go('login')">{{
      t('have_account')
    }}</UiButton>
  </StepFrame>
</template>
