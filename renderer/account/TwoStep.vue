<script setup lang="ts">
import { shallowRef } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Security } from '../../protocol/account'
import { request } from '../bridge/commands'
import { askFirst } from '../ui/confirm'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiRow from '../ui/UiRow.vue'
import AuthenticatorDialog from './AuthenticatorDialog.vue'
import RecoveryCodesDialog from './RecoveryCodesDialog.vue'
import { t } from './words'

const { account } = defineProps<{ account: AccountView; security: Security }>()
const emit = defineEmits<{ changed: [] }>()

const begun = shallowRef<{ secret: string; uri: string } | null>(null)
const codes = shallowRef<string[] | null>(null)

async function begin(): Promise<void> {
  begun.value = await request(account.id, 'totp.begin', {})
}

function show(made: string[]): void {
  begun.value = null
  codes.value = made
  emit('changed')
}

function renew(): void {
  askFirst({
    title: t('renew_ask'),
    text: t('renew_text'),
    verb: t('renew'),
    work: async () => show((await request(account.id, 'totp.renew_codes', {})).recovery_codes),
  })
}

function disable(): void {
  askFirst({
    title: t('disable_ask'),
    text: t('disable_text'),
    verb: t('disable'),
    work: () => request(account.id, 'totp.disable', {}).then(() => emit('changed')),
  })
}
</script>

<template>
  <UiRow :title="t('two_step')" :detail="t(security.totp ? 'two_step_on' : 'two_step_off')">
    <UiButton v-if="security.totp" small @click="disable">{{ t('disable') }}</UiButton>
    <UiButton v-else small @click="attempt(begin())">{{ t('set_up') }}</UiButton>
  </UiRow>
  <UiRow
    v-if="security.totp"
    :title="t('recovery_codes')"
    :detail="t('codes_left', { count: security.recovery_codes_left })"
  >
    <UiButton small @click="renew">{{ t('renew') }}</UiButton>
  </UiRow>
  <AuthenticatorDialog v-if="begun" :account v-bind="begun" @enabled="show" @close="begun = null" />
  <RecoveryCodesDialog v-if="codes" :codes @close="codes = null" />
</template>
