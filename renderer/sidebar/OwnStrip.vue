<script setup lang="ts">
import { Settings } from 'lucide-vue-next'
import type { AccountView } from '../../client/bridge'
import { presenceOf } from '../people/directory'
import { showDialog } from '../shell/dialogs'
import UiAvatar from '../ui/UiAvatar.vue'
import UiIconButton from '../ui/UiIconButton.vue'
import UiRow from '../ui/UiRow.vue'

defineProps<{ account: AccountView }>()

const states = {
  online: 'Online',
  connecting: 'Connecting…',
  offline: 'Offline',
  signed_out: 'Signed out',
}
</script>

<template>
  <section class="strip" aria-label="You">
    <UiRow :title="account.me.username" :detail="states[account.status.state]">
      <template #lead
        ><UiAvatar
          :name="account.me.username"
          :presence="presenceOf(account, account.me.id) ?? 'offline'"
      /></template>
      <UiIconButton :icon="Settings" label="Settings" @click="showDialog('settings')" />
    </UiRow>
  </section>
</template>

<style scoped>
.strip {
  --behind: var(--sidebar);
  padding-block: 11px;
  padding-inline: 14px 8px;
  border-block-start: 1px solid var(--line);
  line-height: 1.3;
}
</style>
