<script setup lang="ts">
import { Lock, Pin } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { OutboxEntry } from '../../client/view'
import type { Channel } from '../../protocol/channels'
import type { Message } from '../../protocol/messages'
import MessageEditor from '../composer/MessageEditor.vue'
import HeldNote from '../encryption/HeldNote.vue'
import MessageFiles from '../files/MessageFiles.vue'
import PendingUploads from '../files/PendingUploads.vue'
import MessageMarkup from '../markup/MessageMarkup.vue'
import PersonAvatar from '../people/PersonAvatar.vue'
import { nameOf } from '../people/directory'
import PersonName from '../people/PersonName.vue'
import ProfileCard from '../people/ProfileCard.vue'
import PollCard from '../polls/PollCard.vue'
import RoleBadge from '../roles/RoleBadge.vue'
import { formatMoment, formatTime } from '../ui/wording'
import DeliveryNote from './DeliveryNote.vue'
import MessageReactions from './MessageReactions.vue'
import { t } from './words'

const { account, message, pending } = defineProps<{
  account: AccountView
  channel: Channel
  message?: Message
  pending?: OutboxEntry
  startsRun: boolean
  editing: boolean
}>()
defineEmits<{ edited: [] }>()

const userId = computed(() => message?.author_id ?? account.me.id)
const author = computed(() => account.users[userId.value])
const said = computed(() => message ?? pending)
const time = computed(() => said.value?.created_at ?? 0)
</script>

<template>
  <div class="said">
    <template v-if="startsRun && !said?.action">
      <span class="face">
        <ProfileCard :account :user-id :channel>
          <button
            type="button"
            tabindex="-1"
            :aria-label="t('profileOf', { name: nameOf(account, userId, channel) })"
          >
            <PersonAvatar :account :user-id :size="36" />
          </button>
        </ProfileCard>
      </span>
      <div class="byline">
        <ProfileCard :account :user-id :channel>
          <button type="button" class="author truncate">
            <PersonName :account :user-id :channel badged />
          </button>
        </ProfileCard>
        <RoleBadge v-if="author" :account :user="author" />
        <time :title="formatMoment(time)">{{ formatTime(time) }}</time>
      </div>
    </template>
    <time v-else class="aside" :class="{ always: said?.action }" :title="formatMoment(time)">
      {{ formatTime(time) }}
    </time>

    <MessageEditor v-if="editing && message" :account :channel :message @done="$emit('edited')" />
    <PollCard v-else-if="message?.poll_id" :account :channel :poll-id="message.poll_id" />
    <p v-else-if="message?.parcel" class="parcel muted">
      <Lock :size="14" aria-hidden="true" />{{ t('parcel') }}
    </p>
    <div v-else-if="said?.text" class="line" :class="{ action: said.action, muted: pending }">
      <PersonName v-if="said.action" class="author" :account :user-id :channel />
      <div class="text">
        <MessageMarkup
          :account
          :channel
          :text="said.text"
          :unheard="message && !message.mentions_everyone"
        />
      </div>
      <span
        v-if="message?.edited_at"
        class="mark"
        :title="t('editedAt', { moment: formatMoment(message.edited_at) })"
        >{{ t('edited') }}</span
      >
    </div>

    <MessageFiles v-if="message?.files" :account :message />
    <p v-if="message?.pinned_at" class="mark pinned">
      <Pin :size="12" aria-hidden="true" />{{ t('pinned') }}
    </p>
    <MessageReactions v-if="message?.reactions?.length" :account :channel :message />
    <template v-if="pending">
      <PendingUploads v-if="pending.uploads?.length" :account :entry="pending" />
      <HeldNote
        v-if="
          pending.failure?.code === 'not_approved' || pending.failure?.code === 'identity_changed'
        "
        :account
        :entry="pending"
        :reason="pending.failure.code"
      />
      <DeliveryNote
        v-else
        :account-id="account.id"
        :entry="pending"
        :online="account.status.state === 'online'"
      />
    </template>
  </div>
</template>

<style scoped>
.said {
  position: relative;
}
.face {
  position: absolute;
  inset-block-start: 3px;
  inset-inline-start: -48px;
}
.face button {
  display: flex;
}
.byline {
  display: flex;
  align-items: baseline;
  gap: 8px;
}
.author {
  font-weight: 600;
}
button.author:hover {
  text-decoration: underline;
}
time,
.mark {
  color: var(--muted);
  font-size: var(--text-xs);
  white-space: nowrap;
}
.aside {
  position: absolute;
  inset-block-start: 4px;
  inset-inline-start: -68px;
  inline-size: 60px;
  font-size: 0.6875rem;
  text-align: end;
  visibility: hidden;
}
.always,
[data-message]:is(:hover, :focus-visible) .aside {
  visibility: visible;
}
.line {
  display: flex;
  flex-wrap: wrap;
  align-items: baseline;
  column-gap: 5px;
  font-size: var(--text-message);
  line-height: 1.47;
}
.parcel {
  display: flex;
  align-items: center;
  gap: 6px;
  line-height: 24px;
}
.parcel > svg {
  flex: none;
}
.parcel,
.action {
  font-style: italic;
}

/* Clipped, so that towers of combining marks cannot cover other messages. */
.text {
  overflow: clip;
  overflow-clip-margin: 4px;
  min-inline-size: 0;
  max-inline-size: 100%;
  overflow-wrap: anywhere;
}
.text:has(pre) {
  inline-size: 100%;
}
.pinned {
  display: flex;
  align-items: center;
  gap: 4px;
  margin-block: 3px 1px;
  color: var(--warning);
  font-weight: 560;
}
/* The margin is too slim for a time. */
@media (max-width: 679px) {
  .aside {
    display: none;
  }
}
</style>
