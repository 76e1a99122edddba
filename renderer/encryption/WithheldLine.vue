<script setup lang="ts">
import { Hourglass, Lock, ShieldAlert } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Withheld } from '../../protocol/messages'
import { nameOf } from '../people/directory'
import UiButton from '../ui/UiButton.vue'
import { openPrompt } from './prompts'
import { isolated } from './standing'
import { t } from './words'

const ICONS = { earlier: Lock, waiting: Hourglass, forged: ShieldAlert }

const { account, withheld, authorId } = defineProps<{
  account: AccountView
  withheld: Withheld
  authorId: string
}>()

const awaited = computed(() => {
  if (withheld !== 'waiting') return null
  if (account.encryption.device.state === 'waiting') return 'approval'
  return account.status.state === 'online' ? 'keys' : 'connection'
})
const sentence = computed(() => {
  if (awaited.value) return t(`waiting_${awaited.value}`)
  if (withheld === 'earlier') return t('earlier')
  return t('forged', { name: isolated(nameOf(account, authorId)) })
})
</script>

<template>
  <p class="withheld fine" :class="withheld" :data-withheld="withheld">
    <component :is="ICONS[withheld]" :size="15" aria-hidden="true" />
    {{ sentence }}
    <UiButton
      v-if="awaited === 'approval'"
      kind="link"
      small
      @click="openPrompt(account.id, { name: 'waiting' })"
      >{{ t('approve_this') }}</UiButton
    >
    <UiButton
      v-else-if="awaited === 'keys' && account.encryption.has_recovery_key"
      kind="link"
      small
      @click="openPrompt(account.id, { name: 'recover' })"
      >{{ t('use_recovery_key') }}</UiButton
    >
  </p>
</template>

<style scoped>
.withheld {
  position: relative;
  line-height: 24px;
}
.withheld > svg {
  position: absolute;
  inset-block-start: 4px;
  inset-inline-start: -37px;
}
.forged {
  color: var(--warning);
}
</style>
