<script setup lang="ts">
import { Ban, Ellipsis, RefreshCw, Shield, Trash2 } from 'lucide-vue-next'
import { computed, ref } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Webhook } from '../../protocol/bots'
import type { Reply } from '../../protocol/contract'
import { may } from '../../protocol/text/permissions'
import DeleteAccountDialog from '../account/DeleteAccountDialog.vue'
import { request } from '../bridge/commands'
import { titleOf } from '../channels/conversations'
import { shownName } from '../people/directory'
import PersonAvatar from '../people/PersonAvatar.vue'
import RolePicker from '../roles/RolePicker.vue'
import { askFirst } from '../ui/confirm'
import type { MenuItem } from '../ui/menu'
import UiDialog from '../ui/UiDialog.vue'
import UiIconButton from '../ui/UiIconButton.vue'
import UiMenu from '../ui/UiMenu.vue'
import UiRow from '../ui/UiRow.vue'
import { describeMaker, mayManage } from './makers'
import { describeUse } from './scopes'
import { t } from './words'

const { account, webhook } = defineProps<{ account: AccountView; webhook: Webhook }>()
const emit = defineEmits<{ renewed: [made: Reply<'webhook.renew'>]; revoked: [] }>()

const dialog = ref<'roles' | 'delete' | null>(null)
const user = computed(() => account.users[webhook.user.id] ?? webhook.user)
const channel = computed(() => account.channels[webhook.channel_id ?? ''])

const detail = computed(() => {
  const place = channel.value
  if (!place) return t('lost_channel')
  const posts =
    place.member_ids.includes(user.value.id) && may(account.roles, user.value, 'send', place)
  const state = posts ? describeUse(webhook.last_used_at) : t('cannot_post')
  return [
    titleOf(account, place),
    describeMaker(account, webhook),
    webhook.active ? state : t('revoked'),
  ].join(' · ')
})

function askToRenew(): void {
  askFirst({
    title: t('renew_ask', { name: user.value.username }),
    text: t('renew_text'),
    verb: t('renew_verb'),
    work: async () =>
      emit('renewed', await request(account.id, 'webhook.renew', { bot_id: user.value.id })),
  })
}

function askToRevoke(): void {
  askFirst({
    title: t('revoke_url_ask', { name: user.value.username }),
    text: t('revoke_url_text'),
    verb: t('revoke'),
    work: async () => {
      await request(account.id, 'webhook.revoke', { bot_id: user.value.id })
      emit('revoked')
    },
  })
}

const items = computed(() => {
  const all: MenuItem[] = []
  if (channel.value) all.push({ label: t('renew'), icon: RefreshCw, choose: askToRenew })
  if (webhook.active) all.push({ label: t('revoke_url'), icon: Ban, choose: askToRevoke })
  all.push({ label: t('roles'), icon: Shield, choose: () => (dialog.value = 'roles') })
  all.push({
    label: t('delete'),
    icon: Trash2,
    section: '',
    choose: () => (dialog.value = 'delete'),
  })
  return all
})
</script>

<template>
  <UiRow as="li" :title="shownName(user)" :detail>
    <template #lead><PersonAvatar :account :user-id="user.id" /></template>
    <UiMenu v-if="mayManage(account, webhook)" :items align="end">
      <UiIconButton :icon="Ellipsis" :label="t('manage_named', { name: user.username })" />
    </UiMenu>
    <UiDialog v-if="dialog === 'roles'" :title="shownName(user)" @close="dialog = null">
      <RolePicker :account :user />
    </UiDialog>
    <DeleteAccountDialog v-if="dialog === 'delete'" :account :user @close="dialog = null" />
  </UiRow>
</template>
