<script setup lang="ts">
import { Copy } from 'lucide-vue-next'
import { ref, useTemplateRef, watch } from 'vue'
import type { AccountView } from '../../client/bridge'
import { send, sendConfirmed } from '../bridge/commands'
import { useAction } from '../ui/action'
import { askFirst } from '../ui/confirm'
import { attempt, toast } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiForm from '../ui/UiForm.vue'
import UiNotice from '../ui/UiNotice.vue'
import CodeGroups from './CodeGroups.vue'
import TickBox from './TickBox.vue'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()
const emit = defineEmits<{ close: [] }>()

const replacing = account.encryption.has_recovery_key
const made = ref('')
const saved = ref(false)
const copyButton = useTemplateRef<{ $el: HTMLElement }>('copyButton')

const action = useAction(async () => {
  made.value = await sendConfirmed('keys.make_recovery_key', { account_id: account.id })
})

async function copy(): Promise<void> {
  await send('app.copy', { text: made.value })
  toast(t('key_copied'))
}

function leave(): void {
  // The old key may be void already, and the new one has no other place to be shown.
  if (action.busy) return
  if (!made.value || saved.value) return emit('close')
  askFirst({
    title: t('key_unsaved_title'),
    text: t('key_unsaved_text'),
    verb: t('key_unsaved_verb'),
    work: () => Promise.resolve(emit('close')),
  })
}

watch(copyButton, (button) => button?.$el.focus())
</script>

<template>
  <UiDialog :title="t('recovery_key')" @close="leave">
    <template v-if="made">
      <p>{{ t('key_once') }}</p>
      <CodeGroups :label="t('key_yours')" :code="made" />
      <TickBox v-model="saved" :label="t('key_saved')" />
      <div class="cluster trailing">
        <UiButton ref="copyButton" :icon="Copy" @click="attempt(copy())">{{
          t('key_copy')
        }}</UiButton>
        <UiButton kind="primary" :disabled="!saved" @click="leave">{{ t('done') }}</UiButton>
      </div>
    </template>
    <UiForm v-else :action>
      <p>{{ t('key_about') }}</p>
      <UiNotice v-if="replacing" tone="warning">{{ t('key_replacing') }}</UiNotice>
      <template #buttons>
        <div class="cluster trailing">
          <UiButton @click="leave">{{ t('cancel') }}</UiButton>
          <UiButton kind="primary" type="submit" :busy="action.busy">
            {{ t(replacing ? 'key_replace' : 'key_make') }}
          </UiButton>
        </div>
      </template>
    </UiForm>
  </UiDialog>
</template>
