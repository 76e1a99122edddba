<script setup lang="ts">
import { refDebounced } from '@vueuse/core'
import { ShieldAlert } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { request } from '../bridge/commands'
import { nameOf } from '../people/directory'
import { allowed, isOverruled } from '../people/roles'
import { askFirst } from '../ui/confirm'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiNotice from '../ui/UiNotice.vue'
import { isHidden } from './hidden'
import HideButton from './HideButton.vue'
import { showSafetyNumber } from './people'
import { isolated } from './standing'
import { t } from './words'

/** The server lists a newcomer a moment before this device has read who let them in. */
const ADMISSION_MS = 2000

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()

const conversation = computed(() => account.encryption.conversations[channel.id])
const listed = computed(() => conversation.value?.strangers ?? [])
const lasting = refDebounced(
  computed(() => listed.value.join(' ')),
  ADMISSION_MS,
  { maxWait: 2 * ADMISSION_MS },
)
const strangers = computed(() => listed.value.filter((id) => lasting.value.split(' ').includes(id)))
const refused = computed(() =>
  conversation.value?.refused.filter((id) => !isHidden(account.id, `${channel.id}/${id}`)),
)

// Not the nickname, which the server could have made up.
const named = (userId: string): { name: string } => ({ name: isolated(nameOf(account, userId)) })

function mayRemove(userId: string): boolean {
  const user = account.users[userId]
  if (channel.kind !== 'group' || !user) return false
  return isOverruled(account, user, channel) && allowed(account, 'manage_people', channel)
}

function letIn(user_id: string): void {
  askFirst({
    title: t('let_in_ask', named(user_id)),
    text: t('let_in_text'),
    verb: t('let_in'),
    work: () => request(account.id, 'channel.invite', { channel_id: channel.id, user_id }),
  })
}

function remove(user_id: string): void {
  attempt(request(account.id, 'group.remove', { channel_id: channel.id, user_id }))
}
</script>

<template>
  <UiNotice v-for="id in conversation?.changed" :key="id" tone="warning" :icon="ShieldAlert">
    <strong>{{ t('changed_notice', named(id)) }}</strong> {{ t('changed_held') }}
    <template #action>
      <div class="cluster">
        <UiButton small kind="primary" @click="showSafetyNumber(account, id)">
          {{ t('review') }}
        </UiButton>
      </div>
    </template>
  </UiNotice>
  <UiNotice v-for="id in strangers" :key="id" tone="warning" :icon="ShieldAlert">
    {{ id === account.me.id ? t('stranger_self') : t('stranger_notice', named(id)) }}
    <template v-if="!strangers.includes(account.me.id)" #action>
      <div class="cluster">
        <UiButton small @click="letIn(id)">{{ t('let_in') }}</UiButton>
        <UiButton v-if="mayRemove(id)" small @click="remove(id)">{{ t('remove') }}</UiButton>
      </div>
    </template>
  </UiNotice>
  <UiNotice v-for="id in refused" :key="id" tone="warning" :icon="ShieldAlert">
    {{ t('refused_notice', named(id)) }}
    <template #action>
      <HideButton :account-id="account.id" :notice="`${channel.id}/${id}`" />
    </template>
  </UiNotice>
</template>
