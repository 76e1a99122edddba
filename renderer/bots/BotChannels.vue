<script setup lang="ts">
import { computed, ref, watchEffect } from 'vue'
import type { AccountView } from '../../client/bridge'
import { request } from '../bridge/commands'
import { namedChannels, titleOf } from '../channels/conversations'
import { allowed } from '../people/roles'
import { useAction } from '../ui/action'
import UiButton from '../ui/UiButton.vue'
import UiForm from '../ui/UiForm.vue'
import UiSelect from '../ui/UiSelect.vue'
import { formatList } from '../ui/wording'
import { t } from './words'

const { account, botId } = defineProps<{ account: AccountView; botId: string }>()

const joined = computed(() =>
  namedChannels(account)
    .filter(({ member_ids }) => member_ids.includes(botId))
    .map((channel) => titleOf(account, channel)),
)
const options = computed(() =>
  namedChannels(account)
    .filter(({ id, member_ids }) => account.memberships[id] && !member_ids.includes(botId))
    .filter((channel) => allowed(account, 'add_people', channel))
    .map((channel) => ({ value: channel.id, label: titleOf(account, channel) })),
)
const chosen = ref('')
watchEffect(() => {
  if (!options.value.some(({ value }) => value === chosen.value))
    chosen.value = options.value[0]?.value ?? ''
})

const adding = useAction(() =>
  request(account.id, 'channel.invite', { channel_id: chosen.value, user_id: botId }),
)
</script>

<template>
  <p>
    <bdi>{{ formatList(joined) }}</bdi>
  </p>
  <UiForm v-if="options.length" :action="adding">
    <div class="line">
      <UiSelect v-model="chosen" :label="t('add_to_channel')" :options />
      <UiButton type="submit" :busy="adding.busy">{{ t('add') }}</UiButton>
    </div>
  </UiForm>
</template>

<style scoped>
.line {
  display: grid;
  grid-template-columns: minmax(0, 1fr) auto;
  align-items: end;
  gap: 8px;
}
</style>
