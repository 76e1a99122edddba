<script setup lang="ts">
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { request } from '../bridge/commands'
import { shownName } from '../people/directory'
import PeopleList from '../people/PeopleList.vue'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiSection from '../ui/UiSection.vue'
import { t } from './words'

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()

function add(user_id: string): void {
  attempt(request(account.id, 'channel.invite', { channel_id: channel.id, user_id }))
}
</script>

<template>
  <UiSection :title="t('addPeople')">
    <PeopleList
      v-if="channel.member_ids.length < Object.keys(account.users).length"
      v-slot="{ user }"
      class="list"
      :account
      :except="channel.member_ids"
    >
      <UiButton small :aria-label="t('addPerson', { name: shownName(user) })" @click="add(user.id)">
        {{ t('add') }}
      </UiButton>
    </PeopleList>
    <p v-else class="fine">{{ t('allHere') }}</p>
  </UiSection>
</template>

<style scoped>
.list {
  --list-height: 260px;
}
</style>
