<script setup lang="ts">
import type { AccountView } from '../../client/bridge'
import { PERMISSIONS, type Permission } from '../../protocol/text/permissions'
import { allowed } from '../people/roles'
import UiSection from '../ui/UiSection.vue'
import UiSwitch from '../ui/UiSwitch.vue'
import { explain, knownTo } from './groups'
import { t } from './words'

const { account, saved, editable } = defineProps<{
  account: AccountView
  saved: string[]
  permissions: string[]
  editable: boolean
}>()
const emit = defineEmits<{ grant: [permission: Permission, granted: boolean] }>()

const groups = explain(knownTo(account, PERMISSIONS))

/** What a role has already, anyone who reaches the role may take away. */
function withheld(permission: Permission): boolean {
  return editable && !saved.includes(permission) && !allowed(account, permission)
}
</script>

<template>
  <UiSection v-for="group in groups" :key="group.title" :title="group.title">
    <p class="about fine">{{ group.about }}</p>
    <fieldset
      v-for="{ permission, label, hint } in group.permissions"
      :key="permission"
      role="none"
      :disabled="!editable || withheld(permission)"
    >
      <UiSwitch
        :label
        :hint="withheld(permission) ? t('lacking') : hint"
        :model-value="permissions.includes(permission)"
        @update:model-value="emit('grant', permission, $event)"
      />
    </fieldset>
  </UiSection>
</template>

<style scoped>
.about {
  margin-block-start: -10px;
}
fieldset:disabled :deep(button) {
  opacity: 0.45;
  cursor: default;
}
</style>
