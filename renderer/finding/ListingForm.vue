<script setup lang="ts">
import { CircleCheck } from 'lucide-vue-next'
import { reactive } from 'vue'
import type { Listing } from '../../protocol/directory'
import { Refusal, request } from '../bridge/commands'
import { useAction } from '../ui/action'
import UiButton from '../ui/UiButton.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import UiNotice from '../ui/UiNotice.vue'
import { formatTime } from '../ui/wording'
import { t } from './words'

const { accountId, listing } = defineProps<{ accountId: string; listing: Listing | null }>()
const emit = defineEmits<{ changed: [] }>()

const form = reactive({
  address: listing?.address ?? '',
  key: '',
  capacity: String(listing?.capacity ?? ''),
})

function readCapacity(): number | null {
  const typed = form.capacity.normalize('NFKC').trim()
  if (typed === '') return null
  if (/^[1-9]\d{0,5}$/.test(typed)) return Number(typed)
  const field = 'listing.capacity'
  throw new Refusal({ code: 'invalid_request', message: t('bad_capacity'), field })
}

const action = useAction(async (listed: boolean = true) => {
  const { address, key } = form
  await request(accountId, 'directory.register', {
    listing: listed ? { address, key: key.trim() || undefined, capacity: readCapacity() } : null,
  })
  form.key = ''
  emit('changed')
})
</script>

<template>
  <template v-if="listing">
    <UiNotice v-if="!listing.outcome">{{ t('first_report') }}</UiNotice>
    <UiNotice v-else-if="listing.outcome.failure" tone="warning">
      {{ t('failed', { time: formatTime(listing.outcome.at), failure: listing.outcome.failure }) }}
    </UiNotice>
    <UiNotice v-else :icon="CircleCheck">
      {{ t('accepted', { time: formatTime(listing.outcome.at) }) }}
    </UiNotice>
  </template>
  <p v-if="listing?.fixed" class="fine fixed">{{ t('fixed', { address: listing.address }) }}</p>
  <UiForm v-else :action>
    <UiField v-model="form.address" name="listing.address" :label="t('directory_address')" />
    <div class="pair">
      <UiField
        v-model="form.key"
        name="listing.key"
        type="password"
        :label="t('key')"
        :hint="t('key_hint')"
        :placeholder="listing ? t('unchanged') : ''"
      />
      <UiField
        v-model="form.capacity"
        name="listing.capacity"
        inputmode="numeric"
        :label="t('capacity')"
        :hint="t('capacity_hint')"
      />
    </div>
    <template #buttons>
      <div class="cluster">
        <UiButton kind="primary" type="submit" :busy="action.busy">
          {{ t(listing ? 'save' : 'register') }}
        </UiButton>
        <UiButton v-if="listing" @click="action.run(false)">{{ t('withdraw') }}</UiButton>
      </div>
    </template>
  </UiForm>
</template>

<style scoped>
.fixed {
  overflow-wrap: anywhere;
}
</style>
