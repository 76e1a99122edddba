<script setup lang="ts">
import { SlidersHorizontal, Users } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import AddPeople from '../channels/AddPeople.vue'
import { everyone } from '../people/directory'
import { closeDialog } from '../shell/dialogs'
import UiDialog from '../ui/UiDialog.vue'
import UiSection from '../ui/UiSection.vue'
import UiTabs from '../ui/UiTabs.vue'
import GroupMember from './GroupMember.vue'
import GroupOverview from './GroupOverview.vue'
import { t } from './words'

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()

const tabs = [
  { name: 'overview', label: t('overview'), icon: SlidersHorizontal },
  { name: 'people', label: t('people'), icon: Users },
]
const members = computed(() =>
  everyone(account).filter(({ id }) => channel.member_ids.includes(id)),
)
</script>

<template>
  <UiDialog :title="t('settingsFor', { name: channel.name })" wide @close="closeDialog">
    <UiTabs :label="t('settings')" :tabs first="overview">
      <template #overview><GroupOverview :account :channel /></template>
      <template #people>
        <UiSection :title="t('members', { count: members.length })">
          <ul>
            <GroupMember v-for="user in members" :key="user.id" :account :channel :user />
          </ul>
        </UiSection>
        <p v-if="members.length >= account.limits.group_members" class="fine">
          {{ t('full', { count: account.limits.group_members }) }}
        </p>
        <AddPeople v-else :account :channel />
      </template>
    </UiTabs>
  </UiDialog>
</template>
