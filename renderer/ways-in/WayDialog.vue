<script setup lang="ts">
import { computed, reactive } from 'vue'
import type { AccountView } from '../../client/bridge'
import { takesSecret, TOKEN_ALGORITHMS } from '../../protocol/text/outside'
import type { Provider, TokenIssuer, WayIn } from '../../protocol/ways-in'
import { request } from '../bridge/commands'
import { useAction } from '../ui/action'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import UiSelect from '../ui/UiSelect.vue'
import UiSwitch from '../ui/UiSwitch.vue'
import RoleMappings from './RoleMappings.vue'
import { t } from './words'

const {
  account,
  kind,
  way = undefined,
} = defineProps<{ account: AccountView; kind: WayIn['kind']; way?: WayIn }>()
const emit = defineEmits<{ saved: [way: WayIn]; close: [] }>()

const algorithms = TOKEN_ALGORITHMS.map((value) => ({ value, label: value }))
const newAccounts = (['invited', 'anyone', 'nobody'] as const).map((value) => ({
  value,
  label: t(`new_${value}`),
}))

const form = reactive<Omit<TokenIssuer, 'kind'> & Omit<Provider, 'kind'> & { secret: string }>({
  name: '',
  issuer: '',
  secret: '',
  audience: '',
  algorithm: 'HS256',
  public_key: '',
  client_id: '',
  scope: 'openid profile',
  new_accounts: 'invited',
  roles_claim: kind === 'token' ? 'traits' : 'groups',
  require_mapping: false,
  ...way,
  // A role may have been deleted since.
  mappings: (way?.mappings ?? [])
    .filter(({ role_id }) => account.roles.some(({ id }) => id === role_id))
    .map((mapping) => ({ ...mapping })),
})
const hasSecret = computed(() => kind === 'oidc' || takesSecret(form.algorithm))

const action = useAction(async () => {
  const mappings = form.mappings.filter(({ trait }) => trait.trim())
  const given = { ...form, kind, mappings, id: way?.id, secret: form.secret || undefined }
  emit('saved', (await request(account.id, 'way_in.save', given)).way)
})
</script>

<template>
  <UiDialog
    :title="way ? t('edit_one', { name: way.name }) : t(`${kind}_add`)"
    @close="emit('close')"
  >
    <UiForm :action>
      <UiField v-model="form.name" name="name" :label="t('name')" :hint="t('name_hint')" focused />
      <UiField
        v-model="form.issuer"
        name="issuer"
        :label="t('issuer')"
        :hint="way ? t('issuer_fixed') : t(`${kind}_issuer_hint`)"
        :readonly="Boolean(way)"
      />
      <div v-if="kind === 'token'" class="pair">
        <UiField
          v-model="form.audience"
          name="audience"
          :label="t('audience')"
          :hint="t('audience_hint')"
        />
        <UiSelect v-model="form.algorithm" :label="t('algorithm')" :options="algorithms" />
      </div>
      <div v-else class="pair">
        <UiField v-model="form.client_id" name="client_id" :label="t('client_id')" />
        <UiField v-model="form.scope" name="scope" :label="t('scope')" />
      </div>
      <UiField
        v-if="hasSecret"
        v-model="form.secret"
        name="secret"
        type="password"
        autocomplete="new-password"
        :label="t(`${kind}_secret`)"
        :hint="t(`${kind}_secret_hint`)"
        :placeholder="way?.has_secret ? t('unchanged') : ''"
      />
      <UiField
        v-else
        v-model="form.public_key"
        name="public_key"
        :label="t('public_key')"
        :hint="t('public_key_hint')"
      />
      <UiSelect
        v-if="kind === 'oidc'"
        v-model="form.new_accounts"
        :label="t('new_accounts')"
        :options="newAccounts"
      />
      <RoleMappings v-model="form.mappings" :account />
      <UiField
        v-if="form.mappings.length > 0"
        v-model="form.roles_claim"
        name="roles_claim"
        :label="t('roles_claim')"
        :hint="t('roles_claim_hint')"
      />
      <UiSwitch
        v-model="form.require_mapping"
        :label="t('require_mapping')"
        :hint="t('require_mapping_hint')"
      />
      <template #buttons>
        <div class="cluster trailing">
          <UiButton @click="emit('close')">{{ t('cancel') }}</UiButton>
          <UiButton kind="primary" type="submit" :busy="action.busy">{{ t('save') }}</UiButton>
        </div>
      </template>
    </UiForm>
  </UiDialog>
</template>
