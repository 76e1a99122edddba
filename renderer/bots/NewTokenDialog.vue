<script setup lang="ts">
import { computed, ref, shallowRef } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Reply } from '../../protocol/contract'
import { inScope, may, TOKEN_PERMISSIONS, type Permission } from '../../protocol/text/permissions'
import type { User } from '../../protocol/users'
import { request } from '../bridge/commands'
import { namedChannels, titleOf } from '../channels/conversations'
import { permissionWords } from '../roles/words'
import { useAction } from '../ui/action'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import UiSelect from '../ui/UiSelect.vue'
import CheckList from './CheckList.vue'
import CopyField from './CopyField.vue'
import { PRESETS, type Preset } from './scopes'
import { t } from './words'

const DAY_MS = 86_400_000

const { account, bot = undefined } = defineProps<{ account: AccountView; bot?: User }>()
const emit = defineEmits<{ made: []; close: [] }>()

const name = ref('')
const preset = ref<Preset | 'all' | 'chosen'>('talk')
const permissions = ref<Permission[]>([...PRESETS.talk])
const limited = ref(false)
const channelIds = ref<string[]>([])
const days = ref(0)
const made = shallowRef<Reply<'token.create'> | null>(null)

const presets = (['talk', 'send', 'read', 'all', 'chosen'] as const).map((value) => ({
  value,
  label: t(`preset_${value}`),
}))
const reaches = [
  { value: false, label: t('everywhere') },
  { value: true, label: t('some_channels') },
]
const lifetimes = [0, 1, 7, 30, 90, 365].map((count) => ({
  value: count,
  label: count ? t('after_days', { count }) : t('never'),
}))

const holder = computed(() => bot ?? account.me)
const channels = computed(() =>
  namedChannels(account).filter(({ member_ids }) => member_ids.includes(holder.value.id)),
)
const places = computed(() =>
  channels.value.map((one) => ({ value: one.id, label: titleOf(account, one) })),
)
/** What the account may do somewhere, and a token of this reach could use. */
const choices = computed(() => {
  const widest = { permissions: TOKEN_PERMISSIONS, channel_ids: limited.value ? [] : undefined }
  return TOKEN_PERMISSIONS.filter((one) => one === 'manage_channels' || inScope(widest, one))
    .filter((one) =>
      [undefined, ...channels.value].some((place) => may(account.roles, holder.value, one, place)),
    )
    .map((value) => ({ value, label: permissionWords(value) }))
})

function wanted(): Permission[] | undefined {
  if (preset.value === 'all') return undefined
  if (preset.value !== 'chosen') return PRESETS[preset.value]
  return choices.value.map(({ value }) => value).filter((one) => permissions.value.includes(one))
}

const making = useAction(async () => {
  if (wanted()?.length === 0) throw new Error(t('choose_permission'))
  if (limited.value && channelIds.value.length === 0) throw new Error(t('choose_channel'))
  made.value = await request(account.id, 'token.create', {
    bot_id: bot?.id,
    name: name.value,
    permissions: wanted(),
    channel_ids: limited.value ? channelIds.value : undefined,
    lifetime_ms: days.value * DAY_MS || undefined,
  })
  emit('made')
})
</script>

<template>
  <UiDialog
    v-if="made"
    key="made"
    :title="t('token_ready', { name: made.token.name })"
    @close="emit('close')"
  >
    <p class="muted">{{ t('token_once') }}</p>
    <CopyField :label="t('token')" :text="made.secret" primary />
    <CopyField :label="t('server_address')" :text="made.address" />
    <div class="cluster trailing">
      <UiButton @click="emit('close')">{{ t('done') }}</UiButton>
    </div>
  </UiDialog>
  <UiDialog
    v-else
    :title="bot ? t('new_token_for', { name: bot.username }) : t('new_token')"
    @close="emit('close')"
  >
    <UiForm :action="making">
      <UiField
        v-model="name"
        name="name"
        :label="t('token_name')"
        :hint="t('token_name_hint')"
        focused
      />
      <UiSelect v-model="preset" :label="t('may')" :options="presets" />
      <CheckList
        v-if="preset === 'chosen'"
        v-model="permissions"
        :label="t('preset_chosen')"
        :options="choices"
      />
      <UiSelect v-model="limited" :label="t('where')" :options="reaches" />
      <CheckList v-if="limited" v-model="channelIds" :label="t('channels')" :options="places" />
      <UiSelect v-model="days" :label="t('expiry')" :options="lifetimes" />
      <template #buttons>
        <div class="cluster trailing">
          <UiButton @click="emit('close')">{{ t('cancel') }}</UiButton>
          <UiButton kind="primary" type="submit" :busy="making.busy">{{
            t('make_token')
          }}</UiButton>
        </div>
      </template>
    </UiForm>
  </UiDialog>
</template>
