<script setup lang="ts">
import { computed, onMounted, useTemplateRef } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import type { Message } from '../../protocol/messages'
import { touch } from '../ui/screen'
import UiButton from '../ui/UiButton.vue'
import UiNotice from '../ui/UiNotice.vue'
import EmojiButton from './EmojiButton.vue'
import { COMMAND_KEY } from './keys'
import LengthCounter from './LengthCounter.vue'
import { useRevising } from './revising'
import { t } from './words'
import WritingBox from './WritingBox.vue'

const { account, message } = defineProps<{
  account: AccountView
  channel: Channel
  message: Message
}>()
const emit = defineEmits<{ done: [] }>()

const box = useTemplateRef<InstanceType<typeof WritingBox>>('box')
const { text, left, saving, close } = useRevising(
  () => account,
  () => message,
  () => emit('done'),
)
const keys = computed(() =>
  t(account.me.settings.enter_sends ? 'edit_keys' : 'edit_keys_modified', { key: COMMAND_KEY }),
)

onMounted(() => box.value?.focus())
</script>

<template>
  <form class="editor" @submit.prevent="saving.run()" @keydown.esc.stop.prevent="close">
    <div class="line">
      <WritingBox
        ref="box"
        v-model="text"
        :account
        :channel
        :label="t('edit')"
        :readonly="saving.busy"
        :aria-invalid="left < 0"
        @submit="saving.run()"
      />
      <EmojiButton @pick="box?.insert($event)" />
      <LengthCounter :left />
    </div>
    <UiNotice v-if="saving.failure" tone="danger">{{ saving.failure.message }}</UiNotice>
    <div class="cluster">
      <span class="keys fine">{{ touch ? '' : keys }}</span>
      <UiButton small @click="close">{{ t('cancel') }}</UiButton>
      <UiButton small kind="primary" type="submit" :busy="saving.busy">{{ t('save') }}</UiButton>
    </div>
  </form>
</template>

<style scoped>
.editor {
  display: flex;
  flex-direction: column;
  gap: 6px;
  padding-block: 4px;
}
.line {
  position: relative;
  display: flex;
  align-items: center;
  padding-inline: 8px 6px;
  border: 1px solid var(--line-medium);
  border-radius: var(--radius);
  background: var(--raised);
}
.line:has(textarea:focus) {
  border-color: var(--accent);
  box-shadow: 0 0 0 3px var(--accent-soft);
}
.keys {
  flex: 1;
}
</style>
