<script setup lang="ts">
import { CircleCheck, CircleHelp, CircleX } from 'lucide-vue-next'
import { nextTick, shallowRef, useTemplateRef, watch } from 'vue'
import type { HostingView } from '../../client/bridge-hosting'
import type { Verdict } from '../../protocol/verdicts'
import { send } from '../bridge/commands'
import { useAction } from '../ui/action'
import UiButton from '../ui/UiButton.vue'
import UiNotice from '../ui/UiNotice.vue'
import UiRow from '../ui/UiRow.vue'
import { t } from './words'

const { hosting } = defineProps<{ hosting: HostingView }>()
const icons = { good: CircleCheck, bad: CircleX, unsure: CircleHelp }

const list = useTemplateRef('list')
const verdicts = shallowRef<Verdict[]>([])
const checking = useAction(async () => {
  verdicts.value = []
  verdicts.value = await send('hosting.check', {})
  await nextTick()
  list.value?.scrollIntoView({ block: 'nearest' })
})

watch([() => hosting.map_ports, () => hosting.link_host], () => (verdicts.value = []))
</script>

<template>
  <UiRow :title="t('check_title')" :detail="t('check_hint')">
    <UiButton small :busy="checking.busy" @click="checking.run()">{{ t('check') }}</UiButton>
  </UiRow>
  <UiNotice v-if="checking.failure" tone="danger">{{ checking.failure.message }}</UiNotice>
  <ol ref="list" :aria-label="t('check_title')" aria-live="polite">
    <li v-for="({ tone, title, detail, values }, step) in verdicts" :key="step">
      <component
        :is="icons[tone]"
        :class="tone"
        :size="18"
        role="img"
        :aria-hidden="false"
        :aria-label="t(tone)"
      />
      <div>
        <p class="title">{{ t(title, values) }}</p>
        <p class="fine">{{ t(detail, values) }}</p>
      </div>
    </li>
  </ol>
</template>

<style scoped>
ol {
  display: grid;
  gap: 10px;
  margin: 0;
  padding: 0;
}
ol:empty {
  position: absolute;
}
li {
  display: grid;
  grid-template-columns: auto 1fr;
  gap: 10px;
  overflow-wrap: anywhere;
}
svg {
  margin-block-start: 2px;
}
.title {
  font-weight: 560;
}
.good {
  color: var(--online);
}
.bad {
  color: var(--danger);
}
.unsure {
  color: var(--warning);
}
</style>
