<script setup lang="ts">
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { User } from '../../protocol/users'
import { closeDialog } from '../shell/dialogs'
import { useNavigation } from '../shell/navigation'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import { everyone } from './directory'
import PeopleList from './PeopleList.vue'

const { account } = defineProps<{ account: AccountView }>()
const navigation = useNavigation()

const users = computed(() => [
  ...everyone(account).filter(({ id }) => id !== account.me.id),
  account.me,
])

function open(user: User): void {
  attempt(navigation.openDirect(account.id, user.id).then(closeDialog))
}
</script>

<template>
  <UiDialog title="New direct message" @close="closeDialog">
    <PeopleList v-slot="{ user }" :account :users pickable @pick="open">
      <UiButton small :aria-label="`Message ${user.username}`" @click.stop="open(user)"
        >Message</UiButton
      >
    </PeopleList>
  </UiDialog>
</template>
