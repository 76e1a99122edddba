<script setup lang="ts">
import type { AccountView } from '../../client/bridge'
import { Refusal, request } from '../bridge/commands'
import { formatSpan } from '../moderation/wording'
import { knowsRoles } from '../roles/standing'
import { useAction } from '../ui/action'
import { useEdits } from '../ui/edits'
import { toast } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiChoice from '../ui/UiChoice.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import UiSwitch from '../ui/UiSwitch.vue'
import HandOver from './HandOver.vue'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()

const ways = [
  { value: 'invite', label: t('by_invite'), hint: t('by_invite_hint') },
  { value: 'open', label: t('open'), hint: t('open_hint') },
] as const

const watched = [
  { value: 'off', label: t('flood_off') },
  { value: 'guests', label: t('flood_guests') },
  { value: 'everyone', label: t('flood_everyone') },
] as const

const { form, changes, reset } = useEdits(() => ({
  name: account.server.name,
  joining: account.server.joining,
  guests: String(account.server.guests ?? false),
  flood_protection: account.server.flood_protection ?? 'off',
  connections: String(account.server.connections_per_user ?? ''),
}))

function parseCap(text: string): number {
  const cap = Number(text.normalize('NFKC'))
  const most = account.limits.connections_per_user
  if (Number.isInteger(cap) && cap >= 1 && cap <= most) return cap
  const message = t('connections_wrong', { most })
  throw new Refusal({ code: 'invalid_request', field: 'connections_per_user', message })
}

const action = useAction(async () => {
  const { guests, connections, ...others } = changes()
  await request(account.id, 'server.update', {
    ...others,
    guests: guests === undefined ? undefined : guests === 'true',
    connections_per_user: connections === undefined ? undefined : parseCap(connections),
  })
  reset()
  toast(t('saved'))
})
</script>

<template>
  <UiForm :action>
    <UiField v-model="form.name" name="name" :label="t('server_name')" />
    <UiChoice v-model="form.joining" :label="t('who_can_join')" :options="ways" />
    <template v-if="knowsRoles(account)">
      <UiSwitch
        :model-value="form.guests === 'true'"
        :label="t('guests')"
        :hint="t('guests_hint')"
        @update:model-value="form.guests = String($event)"
      />
      <div class="explained">
        <UiChoice v-model="form.flood_protection" :label="t('flood')" :options="watched" />
        <p class="fine">
          {{
            t('flood_hint', {
              messages: account.limits.flood_messages,
              repeats: account.limits.flood_repeats,
              window: formatSpan(account.limits.flood_window_ms),
              silence: formatSpan(account.limits.flood_silence_ms),
            })
          }}
        </p>
      </div>
      <UiField
        v-model="form.connections"
        name="connections_per_user"
        :label="t('connections')"
        :hint="t('connections_hint', { most: account.limits.connections_per_user })"
        inputmode="numeric"
      />
    </template>
    <template #buttons
      ><div :class="{ unsaved: Object.keys(changes()).length }">
        <UiButton kind="primary" type="submit" :busy="action.busy">{{ t('save') }}</UiButton>
      </div></template
    >
  </UiForm>
  <HandOver v-if="account.me.role === 'owner' && knowsRoles(account)" :account />
</template>

<style scoped>
.explained {
  display: grid;
  gap: 5px;
}
.unsaved {
  position: sticky;
  inset-block-end: -24px;
  margin-block: -11px -10px;
  padding-block: 10px;
  border-block-start: 1px solid var(--line);
  background: var(--surface);
}
</style>
