<script setup lang="ts">
import type { AccountView } from '../../client/bridge'
import { closeDialog } from '../shell/dialogs'
import UiDialog from '../ui/UiDialog.vue'
import PeopleList from './PeopleList.vue'
import PersonActions from './PersonActions.vue'
import { t } from './words'

defineProps<{ account: AccountView }>()
</script>

<template>
  <UiDialog :title="t('peopleIn', { server: account.server.name })" @close="closeDialog">
    <PeopleList v-slot="{ user }" :account>
      <PersonActions :account :user />
    </PeopleList>
  </UiDialog>
</template>
