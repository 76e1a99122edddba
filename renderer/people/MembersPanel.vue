<script setup lang="ts">
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { rankOf } from '../../protocol/text/permissions'
import { showDialog } from '../shell/dialogs'
import { useNavigation } from '../shell/navigation'
import UiButton from '../ui/UiButton.vue'
import UiPanel from '../ui/UiPanel.vue'
import { everyone, presenceOf } from './directory'
import MemberRow from './MemberRow.vue'
import { t } from './words'

const SHOWN = 100
const SECTIONS = ['online', 'offline', 'members'] as const

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()
const navigation = useNavigation()

function sectionOf(userId: string): (typeof SECTIONS)[number] {
  const presence = presenceOf(account, userId)
  if (!presence) return 'members'
  return presence === 'offline' ? 'offline' : 'online'
}

const sections = computed(() => {
  const ids = new Set(channel.member_ids)
  const members = everyone(account).filter(({ id }) => ids.has(id))
  const ranks = new Map(members.map((user) => [user, rankOf(account.roles, user)]))
  members.sort((a, b) => ranks.get(b)! - ranks.get(a)!)
  return SECTIONS.map((name) => ({
    name,
    users: members.filter(({ id }) => sectionOf(id) === name),
  })).filter(({ users }) => users.length)
})
</script>

<template>
  <UiPanel :title="t('members')" @close="navigation.panel = null">
    <div v-for="{ name, users } in sections" :key="name" class="section">
      <h3 class="caption">{{ t('heading', { title: t(name), count: users.length }) }}</h3>
      <ul>
        <MemberRow v-for="user in users.slice(0, SHOWN)" :key="user.id" :account :channel :user />
      </ul>
      <UiButton v-if="users.length > SHOWN" kind="link" small @click="showDialog('people')">
        {{ t('findAnother') }}
      </UiButton>
    </div>
  </UiPanel>
</template>

<style scoped>
.section {
  padding: 4px 8px 12px;
}
h3 {
  margin: 0 8px 4px;
}
</style>
