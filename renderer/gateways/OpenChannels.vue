<script setup lang="ts">
import type { Channel } from '../../protocol/channels'
import { request } from '../bridge/commands'
import { attempt } from '../ui/toasts'
import { t } from './words'

const { accountId } = defineProps<{ accountId: string; channels: Channel[]; fixedIds: string[] }>()

async function toggle({ id, open }: Channel): Promise<void> {
  await request(accountId, 'gateway.open_channel', { channel_id: id, open: !open })
}
</script>

<template>
  <p class="fine">{{ t('open_lead') }}</p>
  <fieldset class="checks" :aria-label="t('open_title')">
    <label
      v-for="channel in channels"
      :key="channel.id"
      :title="fixedIds.includes(channel.id) ? t('open_fixed') : channel.name"
    >
      <input
        type="checkbox"
        :checked="channel.open === true"
        :disabled="fixedIds.includes(channel.id)"
        @click.prevent="attempt(toggle(channel))"
      />
      <bdi class="truncate">{{ channel.name }}</bdi>
    </label>
  </fieldset>
</template>

<style scoped>
.checks {
  --check-width: 150px;
}
</style>
