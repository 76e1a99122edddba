<script setup lang="ts">
import { computed, watch } from 'vue'
import type { AccountView } from '../../client/bridge'
import { toast } from '../ui/toasts'
import UiDialog from '../ui/UiDialog.vue'
import { isReady } from './standing'
import WaitingSteps from './WaitingSteps.vue'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()
const emit = defineEmits<{ close: [] }>()

const device = computed(() => account.encryption.device)

watch(
  () => isReady(account),
  (ready) => {
    if (!ready) return
    toast(t('approved_here'))
    emit('close')
  },
  { immediate: true },
)
</script>

<template>
  <UiDialog :title="t('approve_this')" @close="emit('close')">
    <WaitingSteps
      v-if="device.state === 'waiting'"
      :account
      :code="device.code"
      :superseded="device.superseded"
    />
    <p v-else class="muted">{{ t('device_unknown') }}</p>
  </UiDialog>
</template>
