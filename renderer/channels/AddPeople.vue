<script setup lang="ts">
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { may } from '../../protocol/text/permissions'
import { request } from '../bridge/commands'
import { hasKeys, isEncrypted } from '../encryption/standing'
import { t as encryptionWords } from '../encryption/words'
import { shownName } from '../people/directory'
import PeopleList from '../people/PeopleList.vue'
import { allowed } from '../people/roles'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiSection from '../ui/UiSection.vue'
import { t } from './words'

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()

/** Adding someone takes them past the password, which is for those who could lift it. */
const adding = computed(
  () =>
    allowed(account, 'add_people', channel) &&
    (!channel.locked || allowed(account, 'manage_channels', channel)),
)

/** Those who are here already, and those for whom the channel does not exist. */
const except = computed(() => {
  const barred = Object.values(account.users).filter(
    (user) => user.deleted || !may(account.roles, user, 'view', channel),
  )
  return [...new Set([...channel.member_ids, ...barred.map(({ id }) => id)])]
})

const encrypted = computed(() => isEncrypted(account, channel.id))
const keyless = (userId: string): boolean => encrypted.value && !hasKeys(account, userId)

function add(user_id: string): void {
  attempt(request(account.id, 'channel.invite', { channel_id: channel.id, user_id }))
}
</script>

<template>
  <UiSection v-if="adding" :title="t('addPeople')">
    <p v-if="encrypted" class="fine">{{ encryptionWords('newcomers') }}</p>
    <PeopleList
      v-if="except.length < Object.keys(account.users).length"
      v-slot="{ user }"
      class="list"
      :account
      :except
    >
      <span v-if="keyless(user.id)" class="fine">{{ encryptionWords('cannot_encrypt') }}</span>
      <UiButton
        small
        :disabled="keyless(user.id)"
        :aria-label="t('addPerson', { name: shownName(user) })"
        @click="add(user.id)"
      >
        {{ t('add') }}
      </UiButton>
    </PeopleList>
    <p v-else class="fine">
      {{ t(channel.min_rank || channel.overrides ? 'allAllowedHere' : 'allHere') }}
    </p>
  </UiSection>
</template>

<style scoped>
.list {
  --list-height: 260px;
}
</style>
