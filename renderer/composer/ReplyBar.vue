<script setup lang="ts">
import { Reply, X } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import type { Message } from '../../protocol/messages'
import { parseMarkup, toPlainText } from '../../protocol/text/markup'
import { nameOf } from '../people/directory'
import UiIconButton from '../ui/UiIconButton.vue'
import { t } from './words'

const { message } = defineProps<{ account: AccountView; channel: Channel; message: Message }>()
defineEmits<{ cancel: [] }>()

const excerpt = computed(() =>
  message.deleted
    ? t('deleted')
    : toPlainText(parseMarkup(message.text)) || message.files?.[0]?.name,
)
</script>

<template>
  <div class="reply">
    <Reply :size="15" aria-hidden="true" />
    <strong class="truncate">
      {{ t('replying_to', { name: nameOf(account, message.author_id, channel) }) }}
    </strong>
    <span class="excerpt truncate">
      <bdi>{{ excerpt }}</bdi>
    </span>
    <UiIconButton :icon="X" :label="t('cancel_reply')" @click="$emit('cancel')" />
  </div>
</template>

<style scoped>
.reply {
  display: flex;
  align-items: center;
  gap: 8px;
  padding-block: 2px;
  padding-inline: 14px 6px;
  border-block-end: 1px solid var(--line);
  color: var(--muted);
  font-size: var(--text-sm);
}
[dir='rtl'] .reply > svg {
  scale: -1 1;
}
strong {
  color: var(--text);
}
.excerpt {
  flex: 1;
}
</style>
