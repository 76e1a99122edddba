<script setup lang="ts">
import { Lock } from 'lucide-vue-next'
import { computed, watchEffect } from 'vue'
import type { AccountView } from '../../client/bridge'
import { request } from '../bridge/commands'
import { mayAdd } from '../composer/barrier'
import { useAction } from '../ui/action'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiForm from '../ui/UiForm.vue'
import UiNotice from '../ui/UiNotice.vue'
import UiSection from '../ui/UiSection.vue'
import SafetyList from './SafetyList.vue'
import { isReady, obstacleFor } from './standing'
import { t } from './words'

const { account, channelId } = defineProps<{ account: AccountView; channelId: string }>()
const emit = defineEmits<{ close: [] }>()

const channel = computed(() => account.channels[channelId])
const conversation = computed(() => account.encryption.conversations[channelId])
const members = computed(() => channel.value?.member_ids ?? [])
const others = computed(() => members.value.filter((id) => id !== account.me.id))
const obstacle = computed(() => {
  const lasting = obstacleFor(account, members.value)
  if (lasting) return lasting
  if (account.encryption.device.state === 'waiting') return t('approve_first')
  return account.status.state === 'online' && isReady(account) ? null : t('connect_first')
})

const action = useAction(async () => {
  await request(account.id, 'channel.encrypt', { channel_id: channelId })
  emit('close')
})

watchEffect(() => channel.value ?? emit('close'))
</script>

<template>
  <UiDialog :title="t(conversation ? 'encrypted' : 'plain')" @close="emit('close')">
    <template v-if="conversation">
      <p>{{ t('covered') }}</p>
      <p class="fine">{{ t('not_covered') }}</p>
      <p v-if="conversation.since > (channel?.cleared_seq ?? 0)" class="fine">
        {{ t('before_plain') }}
      </p>
      <UiSection v-if="others.length" :title="t('safety_numbers')">
        <SafetyList :account :user-ids="others" :conversation />
      </UiSection>
    </template>
    <UiForm v-else :action>
      <p>{{ t('server_reads', { server: account.server.name }) }}</p>
      <UiNotice v-if="obstacle">{{ obstacle }}</UiNotice>
      <p v-else class="muted">{{ t('everyone_can') }}</p>
      <template v-if="!obstacle && channel && mayAdd(account, 'send', channel)" #buttons>
        <UiButton kind="primary" type="submit" :icon="Lock" :busy="action.busy">
          {{ t('turn_on') }}
        </UiButton>
      </template>
    </UiForm>
  </UiDialog>
</template>
