<script setup lang="ts">
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { colorOf } from '../roles/standing'
import { nameOf } from './directory'
import TintedName from './TintedName.vue'

const { account, userId } = defineProps<{
  account: AccountView
  userId: string
  channel?: Channel
}>()
const user = computed(() => account.users[userId])
</script>

<template>
  <TintedName :name="nameOf(account, userId, channel)" :color="user && colorOf(account, user)" />
</template>
