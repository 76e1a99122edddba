<script setup lang="ts">
import type { AccountView } from '../../client/bridge'
import { closeDialog } from '../shell/dialogs'
import UiDialog from '../ui/UiDialog.vue'
import { everyone } from './directory'
import PeopleList from './PeopleList.vue'
import PersonActions from './PersonActions.vue'

defineProps<{ account: AccountView }>()
</script>

<template>
  <UiDialog :title="`People in ${account.server.name}`" @close="closeDialog">
    <PeopleList v-slot="{ user }" :account :users="everyone(account)">
      <PersonActions :account :user />
    </PeopleList>
  </UiDialog>
</template>
