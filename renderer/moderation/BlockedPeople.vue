<script setup lang="ts">
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import { nameOf } from '../people/directory'
import PersonAvatar from '../people/PersonAvatar.vue'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiRow from '../ui/UiRow.vue'
import UiSection from '../ui/UiSection.vue'
import { unblock } from './actions'
import { identify } from './wording'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()

const blocked = computed(() =>
  (account.me.blocked_ids ?? [])
    .map((id) => {
      const user = account.users[id]
      return { id, name: user ? identify(user) : nameOf(account, id) }
    })
    .sort((a, b) => a.name.localeCompare(b.name)),
)
</script>

<template>
  <UiSection :title="t('blocked_people')">
    <p class="fine">{{ t(blocked.length ? 'blocked_hint' : 'nobody_blocked') }}</p>
    <ul v-if="blocked.length">
      <UiRow v-for="{ id, name } in blocked" :key="id" as="li" :title="name">
        <template #lead><PersonAvatar :account :user-id="id" /></template>
        <UiButton
          small
          :aria-label="t('unblock_person', { name })"
          @click="attempt(unblock(account, id))"
          >{{ t('unblock') }}</UiButton
        >
      </UiRow>
    </ul>
  </UiSection>
</template>
