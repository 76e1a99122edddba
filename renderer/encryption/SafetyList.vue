<script setup lang="ts">
import { ShieldCheck } from 'lucide-vue-next'
import type { AccountView } from '../../client/bridge'
import type { ConversationView } from '../../client/encryption/view'
import { nameOf } from '../people/directory'
import PersonAvatar from '../people/PersonAvatar.vue'
import UiButton from '../ui/UiButton.vue'
import UiRow from '../ui/UiRow.vue'
import { showSafetyNumber } from './people'
import { t } from './words'

const { account, conversation = undefined } = defineProps<{
  account: AccountView
  userIds: string[]
  conversation?: ConversationView
}>()

function describe(userId: string): string {
  return [
    t(`person_${account.encryption.people[userId] ?? 'known'}`),
    conversation?.strangers.includes(userId) && t('person_stranger'),
    conversation?.refused.includes(userId) && t('person_refused'),
  ]
    .filter(Boolean)
    .join(' · ')
}
</script>

<template>
  <ul>
    <UiRow
      v-for="id in userIds"
      :key="id"
      as="li"
      :title="nameOf(account, id)"
      :detail="describe(id)"
    >
      <template #lead><PersonAvatar :account :user-id="id" /></template>
      <ShieldCheck
        v-if="account.encryption.people[id] === 'verified'"
        class="verified"
        :size="17"
        aria-hidden="true"
      />
      <UiButton
        small
        :aria-label="t('safety_with', { name: nameOf(account, id) })"
        @click="showSafetyNumber(account, id)"
        >{{ t('safety_number') }}</UiButton
      >
    </UiRow>
  </ul>
</template>

<style scoped>
.verified {
  color: var(--accent);
}
</style>
