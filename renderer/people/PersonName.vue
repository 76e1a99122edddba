<script setup lang="ts">
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { colorOf } from '../roles/standing'
import { bareNameOf, nameOf } from './directory'
import TintedName from './TintedName.vue'

const { account, userId } = defineProps<{
  account: AccountView
  userId: string
  channel?: Channel
  /** A `RoleBadge` follows, and marks a bot. */
  badged?: boolean
}>()
const user = computed(() => account.users[userId])
</script>

<template>
  <TintedName
    :name="(badged ? bareNameOf : nameOf)(account, userId, channel)"
    :color="user && colorOf(account, user)"
  />
</template>
