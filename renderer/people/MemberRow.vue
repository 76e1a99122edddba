<script setup lang="ts">
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import type { User } from '../../protocol/users'
import { describePerson, presenceOf } from './directory'
import PersonActions from './PersonActions.vue'
import PersonAvatar from './PersonAvatar.vue'
import PersonName from './PersonName.vue'
import ProfileCard from './ProfileCard.vue'
import { t } from './words'

const { account, user } = defineProps<{ account: AccountView; channel: Channel; user: User }>()
const offline = computed(() => presenceOf(account, user.id) === 'offline')
</script>

<template>
  <li>
    <ProfileCard :account :user-id="user.id" :channel>
      <button class="person" :aria-description="describePerson(account, user)">
        <PersonAvatar :account :user-id="user.id" :size="28" show-presence />
        <span class="words">
          <span class="name truncate" :class="{ muted: offline }">
            <PersonName :account :user-id="user.id" :channel />
          </span>
          <span v-if="user.status_text" class="fine truncate" aria-hidden="true">
            <bdi>{{ user.status_text }}</bdi>
          </span>
        </span>
      </button>
    </ProfileCard>
    <span v-if="user.id === account.me.id" class="you fine">{{ t('youTag') }}</span>
    <PersonActions :account :user />
  </li>
</template>

<style scoped>
li,
.person {
  display: flex;
  align-items: center;
}
.person {
  flex: 1;
  gap: 11px;
  min-inline-size: 0;
  block-size: 42px;
  padding-inline: 8px;
  border-radius: var(--radius);
  outline-offset: -2px;
}
.person:hover,
.person[aria-expanded='true'] {
  background: var(--hover);
}
.words {
  display: grid;
  line-height: 1.3;
}
.name {
  font-weight: 500;
}
/* The name has the whole row until the buttons are wanted. */
li {
  position: relative;
}
li:not(:hover, :focus-within) > .actions {
  position: absolute;
  inset-inline-end: 0;
  opacity: 0;
}
.you {
  padding-inline: 8px;
}
</style>
