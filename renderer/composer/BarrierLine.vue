<script setup lang="ts">
import { Ban, Lock, Megaphone, MessageCircleOff, UserX } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import { unblock } from '../moderation/actions'
import { sanctionSentence } from '../moderation/wording'
import { nameOf } from '../people/directory'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import type { Barrier } from './barrier'
import { t } from './words'

const ICONS = {
  banned: Ban,
  blocked: Ban,
  deleted: UserX,
  forbidden: Lock,
  read_only: Megaphone,
  silenced: MessageCircleOff,
}

const { account, barrier } = defineProps<{ account: AccountView; barrier: Barrier }>()

const sentence = computed(() => {
  if (barrier.kind === 'silenced') return sanctionSentence('silenced', barrier.sanction)
  if (barrier.kind !== 'blocked') return t(`barrier_${barrier.kind}`)
  return t('barrier_blocked', { name: `\u2068${nameOf(account, barrier.user_id)}\u2069` })
})
</script>

<template>
  <div class="barrier" :class="barrier.kind" data-barrier>
    <component :is="ICONS[barrier.kind]" :size="17" aria-hidden="true" />
    <p role="status">{{ sentence }}</p>
    <UiButton
      v-if="barrier.kind === 'blocked'"
      small
      @click="attempt(unblock(account, barrier.user_id))"
    >
      {{ t('unblock') }}
    </UiButton>
  </div>
</template>

<style scoped>
.barrier {
  display: flex;
  flex: none;
  align-items: center;
  gap: 10px;
  min-block-size: 48px;
  margin: 0 16px 14px;
  padding-block: 8px;
  padding-inline: 14px 9px;
  border-radius: var(--radius-lg);
  background: var(--sidebar);
  color: var(--muted);
}
.silenced {
  background: var(--warning-soft);
  color: var(--warning);
}
p {
  flex: 1;
  color: var(--text);
  overflow-wrap: anywhere;
}
@media (max-width: 679px) {
  .barrier {
    margin: 0 8px 8px;
  }
}
</style>
