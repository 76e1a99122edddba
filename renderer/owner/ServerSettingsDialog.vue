<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import type { AccountView } from '../../client/bridge'
import { closeDialog } from '../shell/dialogs'
import UiDialog from '../ui/UiDialog.vue'
import { mayOpen, type TabName } from './access'
import AdminTabs from './AdminTabs.vue'
import { tabsFor } from './tabs'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()

const groups = computed(() => tabsFor(account))
const waiting = account.open_reports > 0 && mayOpen(account, 'reports')
const chosen = ref<TabName>(waiting ? 'reports' : 'overview')

// A role can be taken away while this is open.
const open = computed(() => {
  const tabs = groups.value.flatMap((group) => group.tabs)
  return tabs.find(({ name }) => name === chosen.value) ?? tabs[0]
})
watch(open, (tab) => (tab ? (chosen.value = tab.name) : closeDialog()), { immediate: true })
</script>

<template>
  <UiDialog v-if="open" :title="t('title')" wide @close="closeDialog">
    <AdminTabs :model-value="open.name" :groups @update:model-value="chosen = $event">
      <component :is="open.page" :account />
    </AdminTabs>
  </UiDialog>
</template>
