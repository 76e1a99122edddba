<script setup lang="ts">
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { request } from '../bridge/commands'
import { attempt, toast } from '../ui/toasts'
import UiSwitch from '../ui/UiSwitch.vue'
import { t } from './words'

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()

async function set(questions: Channel['questions'] | null): Promise<void> {
  const reply = await request(account.id, 'channel.update', { channel_id: channel.id, questions })
  // An older server passes over the field.
  if (questions && !reply.channel.questions) toast(t('needs_update'), 'danger')
}
</script>

<template>
  <div class="stack">
    <UiSwitch
      :label="t('take')"
      :hint="t('take_hint')"
      :model-value="Boolean(channel.questions)"
      @update:model-value="attempt(set($event ? 'open' : null))"
    />
    <UiSwitch
      v-if="channel.questions"
      :label="t('review')"
      :hint="t('review_hint')"
      :model-value="channel.questions === 'moderated'"
      @update:model-value="attempt(set($event ? 'moderated' : 'open'))"
    />
  </div>
</template>
