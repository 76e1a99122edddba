<script setup lang="ts">
import { Plus, X } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { WayIn } from '../../protocol/ways-in'
import UiButton from '../ui/UiButton.vue'
import UiField from '../ui/UiField.vue'
import UiIconButton from '../ui/UiIconButton.vue'
import UiSelect from '../ui/UiSelect.vue'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()
const mappings = defineModel<WayIn['mappings']>({ required: true })

const roles = computed(() =>
  account.roles
    .filter(({ id }) => id !== 'owner' && id !== 'guest' && id !== 'gateway')
    .map(({ id, name }) => ({ value: id, label: name })),
)
</script>

<template>
  <fieldset>
    <legend>{{ t('roles') }}</legend>
    <div class="cards">
      <p class="fine">{{ t('roles_hint') }}</p>
      <div v-for="(mapping, index) in mappings" :key="index" class="mapping">
        <UiField
          v-model="mapping.trait"
          :name="`mappings.${index}.trait`"
          :label="t('trait')"
          :focused="!mapping.trait"
        />
        <UiSelect v-model="mapping.role_id" :label="t('role')" :options="roles" />
        <UiIconButton
          :icon="X"
          :label="t('remove_mapping')"
          @click="mappings = mappings.filter((one) => one !== mapping)"
        />
      </div>
      <div v-if="mappings.length < account.limits.role_mappings">
        <UiButton
          small
          :icon="Plus"
          @click="mappings = [...mappings, { trait: '', role_id: 'member' }]"
          >{{ t('add_mapping') }}</UiButton
        >
      </div>
    </div>
  </fieldset>
</template>

<style scoped>
.mapping {
  display: grid;
  grid-template-columns: minmax(0, 1fr) minmax(0, 1fr) auto;
  align-items: end;
  gap: 8px;
}
</style>
