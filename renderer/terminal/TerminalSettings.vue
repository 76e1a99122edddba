<script setup lang="ts">
import { computed, shallowRef } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { TerminalSettings } from '../../protocol/terminals'
import { request } from '../bridge/commands'
import { formatSpan } from '../moderation/wording'
import { useAction } from '../ui/action'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiLoading from '../ui/UiLoading.vue'
import UiNotice from '../ui/UiNotice.vue'
import UiSection from '../ui/UiSection.vue'
import UiSwitch from '../ui/UiSwitch.vue'
import { formatBytes, formatPercent } from '../ui/wording'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()

const settings = shallowRef<TerminalSettings>()
const loading = useAction(async () => {
  settings.value = await request(account.id, 'terminal.settings', {})
})
void loading.run()

async function turn(enabled: boolean): Promise<void> {
  settings.value = await request(account.id, 'terminal.configure', { enabled })
}

const figures = computed(() => {
  const { limits } = account
  return [
    { label: t('memory'), value: formatBytes(limits.terminal_memory_bytes) },
    { label: t('disk'), value: formatBytes(limits.terminal_disk_bytes) },
    { label: t('processes'), value: limits.terminal_processes.toLocaleString() },
    { label: t('cpu'), value: formatPercent(limits.terminal_cpu_percent / 100) },
    { label: t('idle'), value: formatSpan(limits.terminal_idle_ms) },
    { label: t('at_once'), value: limits.terminals.toLocaleString() },
  ]
})
</script>

<template>
  <UiLoading :action="loading" :label="t('checking')">
    <template v-if="settings">
      <UiSwitch
        :label="t('allow')"
        :hint="t('allow_hint')"
        :model-value="settings.enabled"
        @update:model-value="attempt(turn($event))"
      />
      <UiNotice v-if="settings.obstacle" tone="warning">
        <p>{{ settings.obstacle.reason }}</p>
        <p>{{ t('no_fallback') }}</p>
        <samp v-if="settings.obstacle.detail" dir="ltr">{{ settings.obstacle.detail }}</samp>
        <template #action>
          <UiButton small @click="loading.run()">{{ t('check_again') }}</UiButton>
        </template>
      </UiNotice>
      <UiNotice v-else>
        <p>{{ t('works') }}</p>
        <p v-if="settings.enabled && settings.running">
          {{ t('running', { count: settings.running }) }}
        </p>
      </UiNotice>
      <UiSection :title="t('sandbox')">
        <p class="muted">{{ t('sandbox_what') }}</p>
        <p class="muted">{{ t('sandbox_trust') }}</p>
      </UiSection>
      <UiSection :title="t('limits')">
        <dl class="figures">
          <div v-for="{ label, value } in figures" :key="label">
            <dt class="fine">{{ label }}</dt>
            <dd>{{ value }}</dd>
          </div>
        </dl>
      </UiSection>
    </template>
  </UiLoading>
</template>

<style scoped>
samp {
  overflow-wrap: anywhere;
  font-family: var(--font-code);
  font-size: var(--text-xs);
}
dl {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(140px, 1fr));
  gap: 8px;
}
</style>
