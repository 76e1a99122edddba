<script setup lang="ts">
import { Lock, LockOpen } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import UiButton from '../ui/UiButton.vue'
import { openPrompt } from './prompts'
import { t } from './words'

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()

const conversation = computed(() => account.encryption.conversations[channel.id])
const sentence = computed(() => {
  if (!conversation.value) return t('intro_plain')
  const switched = conversation.value.since > (channel.cleared_seq ?? 0)
  return t(switched ? 'intro_switched' : 'intro_encrypted')
})
</script>

<template>
  <p class="about fine">
    <component :is="conversation ? Lock : LockOpen" :size="14" aria-hidden="true" />
    <span>
      {{ sentence }}
      <UiButton
        kind="link"
        small
        @click="openPrompt(account.id, { name: 'conversation', channel_id: channel.id })"
        >{{ t('learn_more') }}</UiButton
      >
    </span>
  </p>
</template>

<style scoped>
.about {
  display: flex;
  align-items: baseline;
  gap: 8px;
  margin-block-start: 4px;
}
svg {
  translate: 0 2px;
}
</style>
