<script setup lang="ts">
import { computed, ref } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { User } from '../../protocol/users'
import { request } from '../bridge/commands'
import { useAction } from '../ui/action'
import { toast } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import UiNotice from '../ui/UiNotice.vue'
import UiSelect from '../ui/UiSelect.vue'
import { lastModerated, type Measure } from './dialogs'
import { useSanction } from './standing'
import { describeSanction, formatSpan, identify } from './wording'
import { t } from './words'

const HOUR = 3_600_000
const DAY = 24 * HOUR
const SPANS = [HOUR / 6, HOUR, 6 * HOUR, DAY, 7 * DAY, 30 * DAY]

const { account, user, measure } = defineProps<{
  account: AccountView
  user: User
  measure: Measure
}>()
const emit = defineEmits<{ close: [] }>()

const name = identify(user)
const durations = [
  ...SPANS.map((ms) => ({ value: ms, label: formatSpan(ms) })),
  { value: null, label: t(measure === 'ban' ? 'for_good' : 'until_lifted') },
]
const duration = ref<number | null>(measure === 'ban' ? 7 * DAY : HOUR)
const reason = ref('')

const { sanction } = useSanction(account.id, user.id)
const pointless = computed(() => measure === 'silence' && sanction.value?.kind === 'banned')
const effect = computed(() => {
  if (pointless.value) return t('silence_pointless')
  return t(
    measure === 'ban' && sanction.value?.kind === 'silenced' ? 'silence_returns' : 'replaces',
  )
})

const action = useAction(async () => {
  const terms = { user_id: user.id, reason: reason.value }
  if (measure === 'kick') await request(account.id, 'user.kick', terms)
  else await request(account.id, `user.${measure}`, { ...terms, duration_ms: duration.value })
  lastModerated.value = { user_id: user.id }
  emit('close')
  toast(t(`${measure}_done`, { name }))
})
</script>

<template>
  <UiDialog :title="t(`${measure}_title`, { name })" @close="emit('close')">
    <UiForm :action>
      <p class="muted">{{ t(`${measure}_text`) }}</p>
      <UiField
        v-model="reason"
        name="reason"
        :label="t('reason')"
        :hint="t('reason_hint')"
        :maxlength="account.limits.reason_characters"
        focused
      />
      <template v-if="measure !== 'kick'">
        <UiSelect v-model="duration" :label="t('duration')" :options="durations" />
        <UiNotice v-if="sanction" tone="warning">
          <p dir="auto">{{ describeSanction(sanction) }}</p>
          <p>{{ effect }}</p>
        </UiNotice>
      </template>
      <template #buttons>
        <div class="cluster trailing">
          <UiButton @click="emit('close')">{{ t('cancel') }}</UiButton>
          <UiButton kind="danger" type="submit" :busy="action.busy" :disabled="pointless">{{
            t(measure)
          }}</UiButton>
        </div>
      </template>
    </UiForm>
  </UiDialog>
</template>
