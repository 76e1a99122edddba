<script setup lang="ts">
import { Lock, RotateCcw } from 'lucide-vue-next'
import { computed, shallowRef } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import type { Role } from '../../protocol/roles'
import {
  CHANNEL_PERMISSIONS,
  type ChannelPermission,
  type Permission,
} from '../../protocol/text/permissions'
import { request } from '../bridge/commands'
import { allowed } from '../people/roles'
import { explain, knownTo } from '../roles/groups'
import { ownRank } from '../roles/standing'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiNotice from '../ui/UiNotice.vue'
import UiRow from '../ui/UiRow.vue'
import UiSection from '../ui/UiSection.vue'
import { inherited, NO_OVERRIDE, verdictOf, withVerdict, type Override } from './overrides'
import VerdictChoice from './VerdictChoice.vue'
import { t } from './words'

const OF_VOICE: Permission[] = ['join_voice', 'speak']

const { account, channel, role } = defineProps<{
  account: AccountView
  channel: Channel
  role: Role
}>()

const groups = explain(
  knownTo(account, CHANNEL_PERMISSIONS).filter((one) => channel.voice || !OF_VOICE.includes(one)),
)
const reached = computed(() => role.rank <= ownRank(account))

/** Shown, and built on, until the server has answered. */
const sent = shallowRef<Override | null>(null)
const override = computed(() => sent.value ?? channel.overrides?.[role.id] ?? NO_OVERRIDE)

function store(next: Override): void {
  sent.value = next
  const lists = next as Record<keyof Override, ChannelPermission[]>
  const params = { channel_id: channel.id, role_id: role.id, ...lists }
  attempt(
    request(account.id, 'channel.override', params).finally(() => {
      if (sent.value === next) sent.value = null
    }),
  )
}

function obstacle(permission: Permission): string | null {
  if (permission === 'view' && channel.permanent) return t('overrideGeneral')
  return allowed(account, permission, channel) ? null : t('overrideLacking')
}

function describe(permission: Permission): string {
  const verdict = verdictOf(override.value, permission)
  if (verdict !== 'inherit') return t(`here_${verdict}`)
  return t(
    inherited(account.roles, role, channel, permission) ? 'inheritsAllowed' : 'inheritsDenied',
  )
}

const resettable = computed(() => {
  const named = [...override.value.allow, ...override.value.deny] as Permission[]
  return reached.value && named.length > 0 && !named.some(obstacle)
})
</script>

<template>
  <UiNotice v-if="!reached" :icon="Lock">{{ t('overrideTooHigh') }}</UiNotice>
  <UiNotice v-else-if="role.permissions.includes('manage_channels')">{{
    t('overrideKeeper')
  }}</UiNotice>
  <UiSection v-for="group in groups" :key="group.title" :title="group.title">
    <UiRow
      v-for="{ permission, label } in group.permissions"
      :key="permission"
      :title="label"
      :detail="obstacle(permission) ?? describe(permission)"
    >
      <VerdictChoice
        :label
        :hint="obstacle(permission) ?? describe(permission)"
        :disabled="!reached || obstacle(permission) !== null"
        :model-value="verdictOf(override, permission)"
        @update:model-value="store(withVerdict(override, permission, $event))"
      />
    </UiRow>
  </UiSection>
  <div v-if="resettable">
    <UiButton :icon="RotateCcw" @click="store(NO_OVERRIDE)">{{ t('overrideReset') }}</UiButton>
  </div>
</template>
