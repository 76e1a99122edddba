<script setup lang="ts">
import { ref } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { request } from '../bridge/commands'
import { useAction } from '../ui/action'
import { attempt, toast } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import { t } from './words'

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()

const typed = ref('')

async function set(password: string | null): Promise<void> {
  await request(account.id, 'channel.update', { channel_id: channel.id, password })
  typed.value = ''
  toast(t(password === null ? 'passwordRemoved' : 'passwordSet', { name: channel.name }))
}

const action = useAction(() => set(typed.value))
</script>

<template>
  <UiForm :action>
    <UiField
      v-model="typed"
      name="password"
      autocapitalize="none"
      :label="t('password')"
      :hint="t(channel.locked ? 'lockedHint' : 'passwordHint')"
    />
    <template #buttons>
      <div class="cluster">
        <UiButton type="submit" :busy="action.busy">
          {{ t(channel.locked ? 'changePassword' : 'setPassword') }}
        </UiButton>
        <UiButton v-if="channel.locked" @click="attempt(set(null))">{{
          t('removePassword')
        }}</UiButton>
      </div>
    </template>
  </UiForm>
</template>
