<script setup lang="ts">
import { Lock, LockOpen } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { narrow } from '../ui/screen'
import { openPrompt } from './prompts'
import { isEncrypted } from './standing'
import { t } from './words'

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()
const encrypted = computed(() => isEncrypted(account, channel.id))
</script>

<template>
  <!-- A phone's header has no room for another target. Its menu leads to the dialog. -->
  <span v-if="narrow" class="mark">
    <Lock v-if="encrypted" :size="12" role="img" :aria-label="t('encrypted')" />
    <template v-else><LockOpen :size="12" aria-hidden="true" />{{ t('plain') }}</template>
  </span>
  <button
    v-else
    type="button"
    class="mark"
    :class="{ plain: !encrypted }"
    aria-haspopup="dialog"
    :aria-label="t(encrypted ? 'encrypted' : 'plain')"
    :title="encrypted ? t('intro_encrypted') : t('intro_plain')"
    @click="openPrompt(account.id, { name: 'conversation', channel_id: channel.id })"
  >
    <Lock v-if="encrypted" :size="14" aria-hidden="true" />
    <template v-else><LockOpen :size="13" aria-hidden="true" />{{ t('plain') }}</template>
  </button>
</template>

<style scoped>
.mark {
  display: inline-flex;
  flex: none;
  align-items: center;
  justify-content: center;
  gap: 4px;
  color: var(--muted);
  font-size: var(--text-xs);
  font-weight: 560;
  line-height: 1.3;
  white-space: nowrap;
}
button {
  min-inline-size: var(--target);
  block-size: var(--target);
  margin-inline: -8px;
  border-radius: var(--radius);
  outline-offset: -2px;
}
.plain {
  margin-inline: -4px;
  padding-inline: 6px;
}
button:hover {
  background: var(--hover);
  color: var(--text);
}
</style>
