<script setup lang="ts">
import { Megaphone, X } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import UiIconButton from '../ui/UiIconButton.vue'
import { dismissAnnouncement, undismissed } from './dismissed'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()

const waiting = computed(() => undismissed(account))
const shown = computed(() => waiting.value[0])
</script>

<template>
  <section v-if="shown" class="bar" :aria-label="t('announcement')">
    <Megaphone :size="16" aria-hidden="true" />
    <p dir="auto" tabindex="0" aria-live="polite" v-text="shown.text" />
    <span v-if="waiting.length > 1" class="fine">{{
      t('more', { count: waiting.length - 1 })
    }}</span>
    <UiIconButton :icon="X" :label="t('dismiss')" @click="dismissAnnouncement(account, shown.id)" />
  </section>
</template>

<style scoped>
.bar {
  display: flex;
  flex: none;
  align-items: center;
  gap: 10px;
  padding-block: 3px;
  padding-inline: 18px 10px;
  border-block-end: 1px solid var(--line);
  background: var(--accent-soft);
}
.bar > svg {
  color: var(--accent);
}
p {
  flex: 1;
  overflow-y: auto;
  min-inline-size: 0;
  max-block-size: 4.35em;
  margin-block: 4px;
  font-size: var(--text-sm);
  overflow-wrap: anywhere;
  white-space: pre-wrap;
}
span {
  flex: none;
}
</style>
