<script setup lang="ts">
import { useTimeoutFn } from '@vueuse/core'
import { computed, ref, shallowRef } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { ExportStatus } from '../../protocol/account'
import { failureOf, request } from '../bridge/commands'
import { isSaving, save } from '../files/saving'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiRow from '../ui/UiRow.vue'
import UiSection from '../ui/UiSection.vue'
import { formatBytes, formatMoment } from '../ui/wording'
import DeleteAccountDialog from './DeleteAccountDialog.vue'
import { t } from './words'

const LOOK_EVERY_MS = 500

const { account } = defineProps<{ account: AccountView }>()

const status = shallowRef<ExportStatus>({ state: 'none' })
const deleting = ref(false)
const later = useTimeoutFn(look, LOOK_EVERY_MS, { immediate: false })

function follow(next: ExportStatus): void {
  status.value = next
  if (next.state === 'working') later.start()
}

function look(): void {
  request(account.id, 'account.export_status', {}).then(follow, (error: unknown) => {
    if (status.value.state === 'working')
      follow({ state: 'failed', message: failureOf(error).message })
  })
}
look()

function start(): void {
  attempt(request(account.id, 'account.export', {}).then(follow))
}

const detail = computed(() => {
  const now = status.value
  if (now.state === 'failed') return t('export_failed', { reason: now.message })
  if (now.state !== 'ready') return t(now.state === 'working' ? 'export_working' : 'export_text')
  return t('export_ready', { time: formatMoment(now.created_at), size: formatBytes(now.file.size) })
})
</script>

<template>
  <UiSection :title="t('own_data')">
    <UiRow :title="t('export_title')" :detail aria-live="polite">
      <UiButton small :busy="status.state === 'working'" @click="start">{{
        t(status.state === 'ready' ? 'export_again' : 'export')
      }}</UiButton>
      <UiButton
        v-if="status.state === 'ready'"
        small
        kind="primary"
        :busy="isSaving(account.id, status.file)"
        @click="save(account.id, status.file)"
        >{{ t('export_save') }}</UiButton
      >
    </UiRow>
    <p v-if="Object.keys(account.encryption.conversations).length > 0" class="fine">
      {{ t('export_encrypted') }}
    </p>
    <UiRow
      :title="t('delete_title')"
      :detail="t(account.me.role === 'owner' ? 'delete_owner' : 'delete_hint')"
    >
      <UiButton v-if="account.me.role !== 'owner'" small @click="deleting = true">{{
        t('delete_start')
      }}</UiButton>
    </UiRow>
    <DeleteAccountDialog v-if="deleting" :account @close="deleting = false" />
  </UiSection>
</template>
