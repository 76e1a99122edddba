<script setup lang="ts">
import type { AccountView } from '../../client/bridge'
import UiSelect from '../ui/UiSelect.vue'
import UiSwitch from '../ui/UiSwitch.vue'
import { paceOptions, rankOptions, type Restrictions } from './restrictions'
import { t } from './words'

defineProps<{
  account: AccountView
  values: Restrictions
  /** The channel holds everyone, so no rank can be kept out. */
  permanent?: boolean
}>()
const emit = defineEmits<{ change: [changed: Partial<Restrictions>] }>()
</script>

<template>
  <div v-if="!permanent" class="explained">
    <UiSelect
      :label="t('minRank')"
      :options="rankOptions(account, values.min_rank)"
      :model-value="values.min_rank"
      @update:model-value="emit('change', { min_rank: $event })"
    />
    <p class="fine">{{ t('minRankHint') }}</p>
  </div>
  <div class="explained">
    <UiSelect
      :label="t('slow')"
      :options="paceOptions(values.slow_ms)"
      :model-value="values.slow_ms"
      @update:model-value="emit('change', { slow_ms: $event })"
    />
    <p class="fine">{{ t('slowHint') }}</p>
  </div>
  <UiSwitch
    :label="t('readOnly')"
    :hint="t('readOnlyHint')"
    :model-value="values.read_only"
    @update:model-value="emit('change', { read_only: $event })"
  />
</template>

<style scoped>
.explained {
  display: grid;
  gap: 5px;
}
</style>
