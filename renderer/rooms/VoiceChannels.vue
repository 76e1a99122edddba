<script setup lang="ts">
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import { namedChannels } from '../channels/conversations'
import VoiceChannel from './VoiceChannel.vue'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()
const channels = computed(() => namedChannels(account).filter(({ voice }) => voice))
</script>

<template>
  <template v-if="channels.length">
    <h2 class="caption">{{ t('voice') }}</h2>
    <ul :aria-label="t('voiceChannels')">
      <VoiceChannel v-for="channel in channels" :key="channel.id" :account :channel />
    </ul>
  </template>
</template>

<style scoped>
h2 {
  margin-block-start: 12px;
  padding-inline: 10px;
  line-height: 32px;
}
</style>
