<script setup lang="ts">
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import { fileUrl } from '../files/url'
import UiAvatar from '../ui/UiAvatar.vue'
import { bareNameOf, presenceOf } from './directory'

const { account, userId } = defineProps<{
  account: AccountView
  userId: string
  size?: number
  showPresence?: boolean
}>()
const user = computed(() => account.users[userId])
</script>

<template>
  <UiAvatar
    :name="bareNameOf(account, userId)"
    :size
    :color="user?.color"
    :picture="user?.picture_id ? fileUrl(account.id, user.picture_id) : undefined"
    :presence="showPresence ? presenceOf(account, userId) : undefined"
  />
</template>
