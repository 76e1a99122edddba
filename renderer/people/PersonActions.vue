<script setup lang="ts">
import { MessageCircle, Phone } from 'lucide-vue-next'
import type { AccountView } from '../../client/bridge'
import type { User } from '../../protocol/users'
import UiIconButton from '../ui/UiIconButton.vue'
import { callPerson, messagePerson } from './contact'
import { shownName } from './directory'
import { t } from './words'

defineProps<{ account: AccountView; user: User }>()
</script>

<template>
  <div v-if="user.id !== account.me.id" class="actions">
    <UiIconButton
      :icon="MessageCircle"
      :label="t('messagePerson', { name: shownName(user) })"
      @click="messagePerson(account.id, user.id)"
    />
    <UiIconButton
      :icon="Phone"
      :label="t('callPerson', { name: shownName(user) })"
      :disabled="account.status.state !== 'online'"
      @click="callPerson(account.id, user.id)"
    />
  </div>
</template>

<style scoped>
.actions {
  display: flex;
}
</style>
