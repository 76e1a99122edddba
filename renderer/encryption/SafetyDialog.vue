<script setup lang="ts">
import { ShieldAlert, ShieldCheck } from 'lucide-vue-next'
import { computed, shallowRef, watch } from 'vue'
import type { AccountView } from '../../client/bridge'
import { send } from '../bridge/commands'
import QrPicture from '../invites/QrPicture.vue'
import { nameOf } from '../people/directory'
import { useAction } from '../ui/action'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiNotice from '../ui/UiNotice.vue'
import CodeGroups from './CodeGroups.vue'
import { isolated, isReady } from './standing'
import { t } from './words'

const { account, userId } = defineProps<{ account: AccountView; userId: string }>()
const emit = defineEmits<{ close: [] }>()

const person = { account_id: account.id, user_id: userId }
const name = computed(() => nameOf(account, userId))
const named = computed(() => ({ name: isolated(name.value) }))
const trust = computed(() => account.encryption.people[userId] ?? 'known')
/** Undefined until the client has answered. */
const number = shallowRef<string | null>()

async function load(): Promise<void> {
  number.value = await send('keys.safety_number', person)
}
watch(
  [() => account.users[userId]?.identity, () => account.me.identity, () => isReady(account)],
  () => attempt(load()),
  { immediate: true },
)

const deciding = useAction(async (verified: boolean) => {
  const warned = trust.value === 'changed'
  await send('keys.accept', { ...person, seen: number.value ?? null, verified })
  if (warned) emit('close')
})
</script>

<template>
  <UiDialog :title="t('safety_with', { name })" @close="emit('close')">
    <UiNotice v-if="trust === 'changed'" tone="warning" :icon="ShieldAlert">
      <strong>{{ t('changed_notice', named) }}</strong> {{ t('changed_why') }}
    </UiNotice>
    <UiNotice v-else-if="trust === 'verified'" :icon="ShieldCheck">
      {{ t('safety_is_verified') }}
    </UiNotice>
    <template v-if="number">
      <div class="number">
        <QrPicture class="qr" :text="number.replaceAll(' ', '')" :label="t('safety_qr')" />
        <CodeGroups class="digits" :label="t('safety_number')" :code="number" />
      </div>
      <p class="muted">{{ t('safety_how', named) }}</p>
    </template>
    <p v-else-if="number === undefined" class="muted">{{ t('safety_loading') }}</p>
    <p v-else class="muted">
      {{ isReady(account) ? t('safety_none', named) : t('safety_not_ready') }}
    </p>
    <UiNotice v-if="deciding.failure" tone="danger">{{ deciding.failure.message }}</UiNotice>
    <div v-if="number !== undefined && isReady(account)" class="cluster trailing">
      <UiButton v-if="trust === 'changed'" @click="deciding.run(false)">{{ t('accept') }}</UiButton>
      <UiButton
        v-if="number"
        :kind="trust === 'verified' ? 'plain' : 'primary'"
        @click="deciding.run(trust !== 'verified')"
        >{{ t(trust === 'verified' ? 'clear_verified' : 'mark_verified') }}</UiButton
      >
    </div>
  </UiDialog>
</template>

<style scoped>
.number {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  justify-content: center;
  gap: 12px;
}
.qr {
  inline-size: 132px;
}
.number > .digits {
  flex: none;
  box-sizing: content-box;
  inline-size: 23.5ch;
  padding-inline: 16px 12px;
}
</style>
