<script setup lang="ts">
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { User } from '../../protocol/users'
import RoleTag from './RoleTag.vue'
import { heldBy } from './standing'
import { t } from './words'

const { account, user } = defineProps<{ account: AccountView; user: User }>()

const tags = computed<{ text: string; title?: string; color?: string | null }[]>(() => {
  if (user.deleted) return [{ text: t('deleted') }]
  const held = heldBy(account, user)
  const top = held.find(({ id, badge }) => badge && id !== 'guest')
  // A guest can take any name, so they are marked whatever else they hold.
  const tagged = held
    .filter((role) => role === top || role.id === 'guest')
    .map(({ badge, name, color }) => ({ text: badge || t('guest'), title: name, color }))
  return user.bot ? [{ text: t('bot') }, ...tagged] : tagged
})
</script>

<template>
  <span v-if="tags.length" class="badges">
    <RoleTag v-for="(tag, index) in tags" :key="index" v-bind="tag" />
  </span>
</template>

<style scoped>
.badges {
  display: inline-flex;
  flex: none;
  gap: 4px;
}
</style>
