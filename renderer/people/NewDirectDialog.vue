<script setup lang="ts">
import { Users } from 'lucide-vue-next'
import type { AccountView } from '../../client/bridge'
import { closeDialog, showDialog } from '../shell/dialogs'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import { messagePerson } from './contact'
import { shownName } from './directory'
import PeopleList from './PeopleList.vue'
import { t } from './words'

defineProps<{ account: AccountView }>()
</script>

<template>
  <UiDialog :title="t('newDirect')" @close="closeDialog">
    <PeopleList
      v-slot="{ user }"
      class="list"
      :account
      pickable
      @pick="messagePerson(account.id, $event.id)"
    >
      <UiButton small :aria-label="t('messagePerson', { name: shownName(user) })">
        {{ t('message') }}
      </UiButton>
    </PeopleList>
    <UiButton :icon="Users" @click="showDialog('new_group')">{{ t('newGroup') }}</UiButton>
  </UiDialog>
</template>

<style scoped>
.list {
  --list-height: 50vh;
}
</style>
