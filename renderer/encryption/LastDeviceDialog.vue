<script setup lang="ts">
import type { AccountView } from '../../client/bridge'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import { openPrompt } from './prompts'
import { isReady } from './standing'
import { t } from './words'

const { account } = defineProps<{ account: AccountView; verb: string }>()
const emit = defineEmits<{ proceed: []; close: [] }>()

function proceed(): void {
  emit('close')
  emit('proceed')
}

function makeKey(): void {
  emit('close')
  openPrompt(account.id, { name: 'recovery_key' })
}
</script>

<template>
  <UiDialog :title="t('last_title')" role="alertdialog" @close="emit('close')">
    <p>{{ t('last_text') }}</p>
    <div class="cluster trailing">
      <UiButton @click="emit('close')">{{ t('cancel') }}</UiButton>
      <UiButton @click="proceed">{{ verb }}</UiButton>
      <UiButton
        v-if="isReady(account) && account.status.state === 'online'"
        kind="primary"
        @click="makeKey"
        >{{ t('make_key') }}</UiButton
      >
    </div>
  </UiDialog>
</template>
