<script setup lang="ts">
import { computed, ref } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import UiSelect from '../ui/UiSelect.vue'
import { NO_OVERRIDE } from './overrides'
import RoleOverride from './RoleOverride.vue'
import { t } from './words'

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()

const chosen = ref('member')
const roles = computed(() => account.roles.filter(({ id }) => id !== 'owner'))
const role = computed(() => roles.value.find(({ id }) => id === chosen.value) ?? roles.value.at(-1))
const options = computed(() =>
  roles.value.map(({ id, name }) => {
    const { allow, deny } = channel.overrides?.[id] ?? NO_OVERRIDE
    const count = allow.length + deny.length
    return { value: id, label: count ? t('overrideChanged', { name, count }) : name }
  }),
)
</script>

<template>
  <p class="muted">{{ t('overrideAbout') }}</p>
  <template v-if="role">
    <UiSelect
      :label="t('overrideRole')"
      :options
      :model-value="role.id"
      @update:model-value="chosen = $event"
    />
    <RoleOverride :key="role.id" :account :channel :role />
  </template>
</template>
