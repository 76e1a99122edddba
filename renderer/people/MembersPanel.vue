<script setup lang="ts">
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { showDialog } from '../shell/dialogs'
import UiAvatar from '../ui/UiAvatar.vue'
import UiButton from '../ui/UiButton.vue'
import { everyone, presenceOf } from './directory'
import PersonActions from './PersonActions.vue'

const SHOWN = 100

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()

const groups = computed(() => {
  const ids = new Set(channel.member_ids)
  const members = everyone(account).filter(({ id }) => ids.has(id))
  return (
    [
      ['Online', 'online'],
      ['Offline', 'offline'],
      ['Members', undefined],
    ] as const
  )
    .map(([title, presence]) => ({
      title,
      presence,
      users: members.filter(({ id }) => presenceOf(account, id) === presence),
    }))
    .filter(({ users }) => users.length)
})
</script>

<template>
  <aside class="members stack" aria-label="Members">
    <div v-for="{ title, presence, users } in groups" :key="title">
      <h2 class="caption">{{ title }} · {{ users.length }}</h2>
      <ul>
        <li v-for="user in users.slice(0, SHOWN)" :key="user.id">
          <UiAvatar :name="user.username" :size="28" :presence />
          <span class="name truncate" :class="{ muted: presence === 'offline' }"
            ><bdi>{{ user.username }}</bdi></span
          >
          <span v-if="user.id === account.me.id" class="you fine">you</span>
          <PersonActions :account :user />
        </li>
      </ul>
      <UiButton v-if="users.length > SHOWN" kind="link" small @click="showDialog('people')"
        >Find someone else</UiButton
      >
    </div>
  </aside>
</template>

<style scoped>
.members {
  overflow-y: auto;
  padding-block: 16px;
  padding-inline: 16px 8px;
  border-inline-start: 1px solid var(--line);
  background: var(--surface);
}
h2 {
  margin-block-end: 6px;
}
li {
  display: flex;
  align-items: center;
  gap: 10px;
  block-size: 38px;
}
.name {
  flex: 1;
  font-weight: 500;
}
.you {
  padding-inline-end: 8px;
}
</style>
