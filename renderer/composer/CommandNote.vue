<script setup lang="ts">
import { CircleAlert, EyeOff, X } from 'lucide-vue-next'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import MessageMarkup from '../markup/MessageMarkup.vue'
import { nameOf } from '../people/directory'
import type { Note } from '../slash/commands'
import UiIconButton from '../ui/UiIconButton.vue'
import { t } from './words'

defineProps<{ account: AccountView; channel: Channel; note: Note }>()
defineEmits<{ dismiss: [] }>()
</script>

<template>
  <div class="note" :class="{ failed: note.failed }" :role="note.failed ? 'alert' : 'status'">
    <component :is="note.failed ? CircleAlert : EyeOff" :size="15" aria-hidden="true" />
    <div class="words" :tabindex="note.rows || note.botId ? 0 : undefined">
      <template v-if="note.botId">
        <p class="caption">
          {{ t('only_you_from', { name: nameOf(account, note.botId, channel) }) }}
        </p>
        <MessageMarkup :account :channel :text="note.text" unheard />
      </template>
      <template v-else>
        <p v-if="!note.failed" class="caption">{{ t('only_you') }}</p>
        <p>{{ note.text }}</p>
      </template>
      <dl v-if="note.rows">
        <template v-for="({ label, detail }, index) in note.rows" :key="index">
          <dt>{{ label }}</dt>
          <dd class="muted">{{ detail }}</dd>
        </template>
      </dl>
    </div>
    <UiIconButton :icon="X" :label="t('dismiss')" @click="$emit('dismiss')" />
  </div>
</template>

<style scoped>
.note {
  display: flex;
  align-items: flex-start;
  gap: 8px;
  padding-block: 2px;
  padding-inline: 14px 6px;
  border-block-end: 1px solid var(--line);
  font-size: var(--text-sm);
}
.note > svg {
  margin-block-start: 8px;
  color: var(--muted);
}
.failed,
.failed > svg {
  color: var(--danger);
}
.words {
  flex: 1;
  overflow-y: auto;
  max-block-size: calc(var(--screen-height) * 0.45);
  padding-block: 7px;
  overflow-wrap: anywhere;
}
dl {
  display: grid;
  grid-template-columns: fit-content(45%) 1fr;
  gap: 2px 16px;
  margin-block-start: 6px;
}
dt {
  font-weight: 560;
}
</style>
