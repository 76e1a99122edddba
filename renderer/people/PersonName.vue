<script setup lang="ts">
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { nameOf } from './directory'
import TintedName from './TintedName.vue'

defineProps<{ account: AccountView; userId: string; channel?: Channel }>()
</script>

<template>
  <TintedName :name="nameOf(account, userId, channel)" :color="account.users[userId]?.color" />
</template>
