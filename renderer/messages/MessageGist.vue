<script setup lang="ts">
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import type { Message } from '../../protocol/messages'
import PersonAvatar from '../people/PersonAvatar.vue'
import PersonName from '../people/PersonName.vue'
import { isFolded } from './blocked'
import { gistOf } from './gist'
import { useMessage } from './lookup'
import { t } from './words'

const ABSENCE = {
  loading: 'quoteLoading',
  offline: 'quoteOffline',
  missing: 'quoteMissing',
  found: 'quoteDeleted',
} as const

const { account, channel, seq, held } = defineProps<{
  account: AccountView
  channel: Channel
  seq: number
  held?: Message
}>()
const lookup = useMessage(() => account, channel.id, seq, held)
const gist = computed(() => lookup.value.message && gistOf(lookup.value.message))
</script>

<template>
  <span class="gist">
    <em v-if="seq <= (channel.cleared_seq ?? 0)" class="truncate muted">{{ t('quoteCleared') }}</em>
    <em v-else-if="lookup.message && isFolded(account, lookup.message)" class="truncate muted">{{
      t('fromBlocked')
    }}</em>
    <em v-else-if="lookup.message?.withheld" class="truncate muted">{{ gist }}</em>
    <template v-else-if="lookup.message && !lookup.message.deleted">
      <PersonAvatar :account :user-id="lookup.message.author_id" :size="16" aria-hidden="true" />
      <PersonName class="author truncate" :account :user-id="lookup.message.author_id" :channel />
      <bdi class="truncate">{{ gist }}</bdi>
    </template>
    <em v-else class="truncate muted">{{ t(ABSENCE[lookup.state]) }}</em>
  </span>
</template>

<style scoped>
/* One line in every state, so that nothing moves when the message has loaded. */
.gist {
  display: flex;
  align-items: center;
  gap: 6px;
  min-inline-size: 0;
  block-size: 22px;
}
.author {
  flex: none;
  max-inline-size: 40%;
  font-weight: 600;
}
</style>
