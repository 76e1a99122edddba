<script setup lang="ts">
import { LogIn } from 'lucide-vue-next'
import { computed, shallowRef } from 'vue'
import type { AccountView } from '../../client/bridge'
import UiButton from '../ui/UiButton.vue'
import UiLoading from '../ui/UiLoading.vue'
import UiNotice from '../ui/UiNotice.vue'
import ConfirmForm from './ConfirmForm.vue'
import IdentityTrip from './IdentityTrip.vue'
import { useSecurity } from './security'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()
const emit = defineEmits<{ settle: [confirmed: boolean] }>()

const { security, loading } = useSecurity(account.id)
const identities = computed(() => security.value?.identities ?? [])
const providers = computed(() => identities.value.filter(({ kind }) => kind === 'oidc'))
const chosen = shallowRef<{ way_id: string; name: string } | null>(null)
</script>

<template>
  <IdentityTrip
    v-if="chosen"
    :account-id="account.id"
    :way-id="chosen.way_id"
    :name="chosen.name"
    purpose="confirm"
    @done="emit('settle', true)"
  />
  <UiLoading v-else :action="loading" :label="t('loading')">
    <UiNotice v-if="identities.length === 0" tone="warning">{{ t('confirm_no_way') }}</UiNotice>
    <p v-if="providers.length > 0" class="muted">{{ t('confirm_by_provider') }}</p>
    <UiButton
      v-for="provider in providers"
      :key="provider.way_id"
      :icon="LogIn"
      @click="chosen = provider"
      >{{ t('confirm_with', { name: provider.name }) }}</UiButton
    >
    <ConfirmForm
      v-if="identities.length > providers.length"
      :account
      proof="token"
      @settle="emit('settle', $event)"
    />
  </UiLoading>
</template>
