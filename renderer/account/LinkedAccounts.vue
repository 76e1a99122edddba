<script setup lang="ts">
import { computed, shallowRef } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Security } from '../../protocol/account'
import { request } from '../bridge/commands'
import { askFirst } from '../ui/confirm'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiRow from '../ui/UiRow.vue'
import IdentityTrip from './IdentityTrip.vue'
import { t } from './words'

const { account, security } = defineProps<{ account: AccountView; security: Security }>()
const emit = defineEmits<{ changed: [] }>()

const unlinked = computed(() =>
  (account.server.providers ?? []).filter(
    ({ id }) => !security.identities.some(({ way_id }) => way_id === id),
  ),
)
const lastWay = computed(() => account.me.passwordless && security.identities.length === 1)
const linking = shallowRef<{ id: string; name: string } | null>(null)

function linked(): void {
  linking.value = null
  emit('changed')
}

function unlink(way_id: string, name: string): void {
  askFirst({
    title: t('unlink_ask', { name }),
    text: t('unlink_text', { name }),
    verb: t('unlink'),
    work: () => request(account.id, 'identity.unlink', { way_id }).then(() => emit('changed')),
  })
}
</script>

<template>
  <UiRow
    v-for="{ way_id, name, label } in security.identities"
    :key="way_id"
    :title="name"
    :detail="t(lastWay ? 'linked_only' : 'linked_as', { label })"
  >
    <UiButton
      v-if="!lastWay"
      small
      :aria-label="t('unlink_one', { name })"
      @click="unlink(way_id, name)"
      >{{ t('unlink') }}</UiButton
    >
  </UiRow>
  <UiRow
    v-for="provider in unlinked"
    :key="provider.id"
    :title="provider.name"
    :detail="t('not_linked')"
  >
    <UiButton
      small
      :aria-label="t('link_one', { name: provider.name })"
      @click="linking = provider"
      >{{ t('link') }}</UiButton
    >
  </UiRow>
  <UiDialog v-if="linking" :title="t('link_one', { name: linking.name })" @close="linking = null">
    <IdentityTrip
      :account-id="account.id"
      :way-id="linking.id"
      :name="linking.name"
      purpose="link"
      @done="linked"
    />
  </UiDialog>
</template>
