<script setup lang="ts">
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import type { User } from '../../protocol/users'
import { moderatorActions, type PersonState } from '../moderation/actions'
import { useSanction } from '../moderation/standing'
import type { MenuItem } from '../ui/menu'
import ActionList from './ActionList.vue'
import { personItems } from './menu'

const {
  account,
  user,
  channel,
  leading = [],
} = defineProps<{ account: AccountView; user: User; channel?: Channel; leading?: MenuItem[] }>()
const emit = defineEmits<{ chosen: [] }>()

const asked = moderatorActions(account, user).length > 0 ? useSanction(account.id, user.id) : null
// Most people are under no sanction, so their card stays as it is when the answer comes.
const state = computed((): PersonState =>
  asked?.loading.failure ? 'unknown' : (asked?.sanction.value?.kind ?? 'active'),
)
const items = computed(() => [...leading, ...personItems(account, user, channel, state.value)])
</script>

<template>
  <ActionList :items @chosen="emit('chosen')" />
</template>
