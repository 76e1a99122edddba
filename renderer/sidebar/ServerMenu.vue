<script setup lang="ts">
import { CheckCheck, ChevronDown, House, SlidersHorizontal, User, Users } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import { markAllRead } from '../channels/reading'
import { mayAdminister } from '../owner/access'
import { showDialog, type DialogName } from '../shell/dialogs'
import type { MenuItem } from '../ui/menu'
import { attempt } from '../ui/toasts'
import UiBadge from '../ui/UiBadge.vue'
import UiMenu from '../ui/UiMenu.vue'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()

function opens(label: string, icon: MenuItem['icon'], name: DialogName): MenuItem {
  return { label, icon, choose: () => showDialog(name) }
}

const settingsLabel = computed(() =>
  t(account.open_reports ? 'serverSettingsReports' : 'serverSettings', {
    count: account.open_reports,
  }),
)
const items = computed<MenuItem[]>(() => [
  opens(t('people'), Users, 'people'),
  { label: t('markAllRead'), icon: CheckCheck, choose: () => attempt(markAllRead(account)) },
  ...(mayAdminister(account)
    ? [opens(settingsLabel.value, SlidersHorizontal, 'server_settings')]
    : []),
  ...(account.hosted ? [opens(t('hosting'), House, 'hosting')] : []),
  opens(t('account'), User, 'account'),
])
</script>

<template>
  <UiMenu class="bar" :items>
    <button
      class="server"
      :aria-label="t('serverMenu', { server: account.server.name })"
      :aria-description="
        account.open_reports ? t('reports', { count: account.open_reports }) : undefined
      "
    >
      <span class="truncate" dir="auto">{{ account.server.name }}</span>
      <UiBadge v-if="account.open_reports" class="reports" :count="account.open_reports" />
      <ChevronDown :size="16" class="muted" aria-hidden="true" />
    </button>
  </UiMenu>
</template>

<style scoped>
.bar {
  flex: none;
  block-size: var(--bar-height);
  padding: 8px;
  border-block-end: 1px solid var(--line);
}
.server {
  display: flex;
  align-items: center;
  justify-content: space-between;
  gap: 8px;
  inline-size: 100%;
  block-size: 100%;
  padding-inline: 10px 8px;
  border-radius: var(--radius);
  font-size: var(--text-message);
  font-weight: 640;
  letter-spacing: -0.011em;
}
.reports {
  margin-inline-start: auto;
}
.server:hover,
.server[aria-expanded='true'] {
  background: var(--hover);
}
</style>
