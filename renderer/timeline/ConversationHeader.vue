<script setup lang="ts">
import { ArrowLeft, Hash, Lock, Phone, SlidersHorizontal, Users } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { partnerOf, titleOf } from '../channels/conversations'
import { describePerson, presenceOf } from '../people/directory'
import { mayManage } from '../people/roles'
import { showDialog } from '../shell/dialogs'
import { useNavigation } from '../shell/navigation'
import { narrow } from '../ui/screen'
import UiAvatar from '../ui/UiAvatar.vue'
import UiButton from '../ui/UiButton.vue'
import UiIconButton from '../ui/UiIconButton.vue'
import { useCall } from '../voice/call'

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()
const navigation = useNavigation()
const { phone } = useCall()

const partner = computed(() =>
  channel.kind === 'dm' ? account.users[partnerOf(account, channel)] : undefined,
)
const about = computed(() =>
  partner.value ? describePerson(account, partner.value) : channel.description,
)
</script>

<template>
  <header>
    <UiIconButton
      v-if="narrow"
      :icon="ArrowLeft"
      label="Back to conversations"
      @click="navigation.pane = 'list'"
    />
    <UiAvatar
      v-if="partner"
      :name="partner.username"
      :size="26"
      :presence="presenceOf(account, partner.id)"
    />
    <component
      :is="channel.kind === 'private' ? Lock : Hash"
      v-else
      :size="18"
      class="muted"
      aria-hidden="true"
    />
    <h1 class="truncate" dir="auto">{{ channel.name || titleOf(account, channel) }}</h1>
    <p class="fine truncate" :title="about">
      <bdi>{{ about }}</bdi>
    </p>

    <template v-if="channel.kind !== 'dm'">
      <UiIconButton
        v-if="!channel.permanent || mayManage(account, channel)"
        :icon="SlidersHorizontal"
        label="Channel settings"
        @click="showDialog('channel_settings')"
      />
      <UiIconButton
        :icon="Users"
        label="Members"
        :aria-pressed="navigation.membersShown"
        @click="navigation.membersShown = !navigation.membersShown"
      />
    </template>
    <UiButton
      v-else-if="partner && partner.id !== account.me.id"
      small
      :icon="Phone"
      :aria-label="`Call ${partner.username}`"
      :disabled="account.status.state !== 'online' || phone.engaged"
      @click="phone.dial(account.id, partner.id)"
      >Call</UiButton
    >
  </header>
</template>

<style scoped>
header {
  display: flex;
  flex: none;
  align-items: center;
  gap: 8px;
  block-size: var(--bar-height);
  padding-inline: 20px 12px;
  border-block-end: 1px solid var(--line);
}
h1 {
  font-size: var(--text-message);
}
p {
  flex: 1;
  padding-inline-start: 4px;
}
</style>
