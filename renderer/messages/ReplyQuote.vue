<script setup lang="ts">
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import type { Message } from '../../protocol/messages'
import { useNavigation } from '../shell/navigation'
import MessageGist from './MessageGist.vue'
import { t } from './words'

defineProps<{ account: AccountView; channel: Channel; seq: number; held?: Message }>()
const navigation = useNavigation()
</script>

<template>
  <button type="button" class="quote fine" @click="navigation.reveal(account.id, channel.id, seq)">
    <span class="unseen">{{ t('inReplyTo') }}</span>
    <MessageGist :account :channel :seq :held />
  </button>
</template>

<style scoped>
.quote {
  position: relative;
  display: block;
  inline-size: 100%;
  border-radius: var(--radius-sm);
  outline-offset: -2px;
}
.quote:hover {
  color: var(--text);
}
.quote::before {
  content: '';
  position: absolute;
  inset-block: 10px 1px;
  inset-inline-start: -31px;
  inline-size: 26px;
  border-block-start: 2px solid var(--line-medium);
  border-inline-start: 2px solid var(--line-medium);
  border-start-start-radius: 7px;
}
</style>
