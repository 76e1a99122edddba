<script setup lang="ts">
import { MessageCircle, Phone } from 'lucide-vue-next'
import type { AccountView } from '../../client/bridge'
import type { User } from '../../protocol/users'
import { closeDialog } from '../shell/dialogs'
import { useNavigation } from '../shell/navigation'
import { attempt } from '../ui/toasts'
import UiIconButton from '../ui/UiIconButton.vue'
import { useCall } from '../voice/call'

const { account, user } = defineProps<{ account: AccountView; user: User }>()
const navigation = useNavigation()
const { phone } = useCall()

function message(): void {
  attempt(navigation.openDirect(account.id, user.id).then(closeDialog))
}

function call(): void {
  closeDialog()
  void phone.dial(account.id, user.id)
}
</script>

<template>
  <div v-if="user.id !== account.me.id" class="actions">
    <UiIconButton :icon="MessageCircle" :label="`Message ${user.username}`" @click="message" />
    <UiIconButton
      :icon="Phone"
      :label="`Call ${user.username}`"
      :disabled="account.status.state !== 'online'"
      @click="call"
    />
  </div>
</template>

<style scoped>
.actions {
  display: flex;
}
</style>
