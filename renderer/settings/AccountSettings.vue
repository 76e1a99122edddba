<script setup lang="ts">
import type { AccountView } from '../../client/bridge'
import { send } from '../bridge/commands'
import { useJoining } from '../join/joining'
import { closeDialog } from '../shell/dialogs'
import { askFirst } from '../ui/confirm'
import { attempt } from '../ui/toasts'
import UiAvatar from '../ui/UiAvatar.vue'
import UiButton from '../ui/UiButton.vue'
import UiRow from '../ui/UiRow.vue'
import UiSection from '../ui/UiSection.vue'
import { counted } from '../ui/wording'
import PasswordForm from './PasswordForm.vue'

const { account } = defineProps<{ account: AccountView }>()
const joining = useJoining()

function signOut(): void {
  attempt(send('account.sign_out', { account_id: account.id }).then(closeDialog))
}

function remove(): void {
  const { id, server, outbox, hosted } = account
  askFirst({
    title: `Remove ${server.name}?`,
    text: [
      outbox.length > 0 && `${counted(outbox.length, 'unsent message')} will be lost.`,
      'You are signed out, and this app forgets its copy of your conversations. Your account and messages stay on the server.',
      hosted && 'Hosting goes on until you stop it.',
    ]
      .filter(Boolean)
      .join(' '),
    verb: 'Remove',
    work: () => send('account.remove', { account_id: id }),
  })
}
</script>

<template>
  <UiRow :title="account.me.username" :detail="account.me.email">
    <template #lead><UiAvatar :name="account.me.username" :size="44" /></template>
    <UiButton
      v-if="account.status.state === 'signed_out'"
      small
      kind="primary"
      @click="joining.reopen(account)"
      >Sign in again</UiButton
    >
    <UiButton v-else small @click="signOut">Sign out</UiButton>
  </UiRow>
  <UiSection v-if="account.status.state !== 'signed_out'" title="Password"
    ><PasswordForm :account
  /></UiSection>
  <UiSection title="Server">
    <UiRow
      :title="account.server.name"
      :detail="account.hosted ? 'Hosted on this computer' : account.address"
    >
      <UiButton small @click="remove">Remove server</UiButton>
    </UiRow>
  </UiSection>
</template>
