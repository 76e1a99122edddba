<script setup lang="ts">
import { ArrowLeft, Phone } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import ChannelEmblem from '../channels/ChannelEmblem.vue'
import ChannelMarks from '../channels/ChannelMarks.vue'
import { partnerOf, titleOf } from '../channels/conversations'
import EncryptionMark from '../encryption/EncryptionMark.vue'
import { isPersonal } from '../encryption/standing'
import { describePerson, nameOf } from '../people/directory'
import { useNavigation } from '../shell/navigation'
import { narrow } from '../ui/screen'
import UiBadge from '../ui/UiBadge.vue'
import UiButton from '../ui/UiButton.vue'
import UiIconButton from '../ui/UiIconButton.vue'
import { useCall } from '../voice/call'
import { mayCall } from '../voice/rights'
import RoomButton from '../voice/RoomButton.vue'
import ConversationTools from './ConversationTools.vue'
import { t } from './words'

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()
const navigation = useNavigation()
const { phone } = useCall()

const partner = computed(() =>
  channel.kind === 'dm' ? account.users[partnerOf(account, channel)] : undefined,
)
const about = computed(() =>
  partner.value && !partner.value.deleted
    ? describePerson(account, partner.value)
    : channel.description,
)
const elsewhere = computed(() =>
  Object.entries(account.badges).reduce(
    (sum, [id, { urgent }]) => sum + (id === channel.id ? 0 : urgent),
    0,
  ),
)
</script>

<template>
  <header>
    <span v-if="narrow" class="back">
      <UiIconButton
        :icon="ArrowLeft"
        :label="t('back')"
        :aria-description="elsewhere ? t('waitingElsewhere', { count: elsewhere }) : undefined"
        @click="navigation.pane = 'list'"
      />
      <UiBadge v-if="elsewhere" class="count" :count="elsewhere" />
    </span>
    <ChannelEmblem :account :channel :size="partner || channel.kind === 'group' ? 26 : 18" />
    <div class="titles">
      <div class="name">
        <h1 class="truncate">
          <bdi>{{ channel.name || titleOf(account, channel) }}</bdi>
        </h1>
        <ChannelMarks :channel />
      </div>
      <div class="about">
        <EncryptionMark v-if="isPersonal(channel)" :account :channel />
        <p class="fine truncate" :title="about">
          <bdi>{{ about }}</bdi>
        </p>
      </div>
    </div>

    <UiButton
      v-if="partner && mayCall(account, channel) && !(narrow && phone.engaged)"
      small
      :icon="Phone"
      :aria-label="t('callPerson', { name: nameOf(account, partner.id) })"
      :disabled="account.status.state !== 'online' || phone.engaged"
      @click="phone.dial(account.id, partner.id)"
      >{{ t('call') }}</UiButton
    >
    <RoomButton v-if="channel.kind === 'group' || channel.voice" :account :channel />
    <ConversationTools :account :channel />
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
.titles {
  display: flex;
  flex: 1;
  align-items: center;
  column-gap: 12px;
  min-inline-size: 0;
}
.name {
  display: flex;
  align-items: center;
  gap: 8px;
  min-inline-size: 0;
}
h1 {
  font-size: var(--text-message);
}
.about {
  display: flex;
  flex: 1;
  align-items: center;
  gap: 10px;
}
p {
  flex: 1;
  contain: inline-size;
}
.back {
  position: relative;
  margin-inline-end: -6px;
}
.count {
  position: absolute;
  inset-block-start: 0;
  inset-inline-end: 0;
  pointer-events: none;
}
[dir='rtl'] .back :deep(svg) {
  scale: -1 1;
}
@media (max-width: 679px) {
  header {
    padding-inline: 4px;
  }
  .titles {
    display: block;
  }
  .about {
    overflow: hidden;
    gap: 6px;
  }
  p {
    font-size: var(--text-xs);
    line-height: 1.3;
  }
}
</style>
