<script setup lang="ts">
import { Users } from 'lucide-vue-next'
import type { AccountView } from '../../client/bridge'
import { closeDialog, showDialog } from '../shell/dialogs'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiNotice from '../ui/UiNotice.vue'
import { messagePerson } from './contact'
import { shownName } from './directory'
import PeopleList from './PeopleList.vue'
import { mayMessage } from './reach'
import { allowed } from './roles'
import { t } from './words'

defineProps<{ account: AccountView }>()
</script>

<template>
  <UiDialog :title="t('newDirect')" @close="closeDialog">
    <UiNotice v-if="!allowed(account, 'direct')">{{ t('noDirects') }}</UiNotice>
    <PeopleList
      v-slot="{ user }"
      class="list"
      :account
      pickable
      @pick="mayMessage(account, $event) && messagePerson(account.id, $event.id)"
    >
      <UiButton
        v-if="mayMessage(account, user)"
        small
        :aria-label="t('messagePerson', { name: shownName(user) })"
      >
        {{ t('message') }}
      </UiButton>
    </PeopleList>
    <UiButton v-if="allowed(account, 'direct')" :icon="Users" @click="showDialog('new_group')">{{
      t('newGroup')
    }}</UiButton>
  </UiDialog>
</template>

<style scoped>
.list {
  --list-height: 50vh;
}
</style>
