<script setup lang="ts">
import { ArrowLeft } from 'lucide-vue-next'
import { computed } from 'vue'
import UiButton from '../ui/UiButton.vue'
import { useJoining } from './joining'
import type { Step } from './steps'
import { t } from './words'

const { back = undefined } = defineProps<{ title: string; lead: string; back?: Step }>()
const joining = useJoining()

// A browser came straight to its one server, so nothing lies behind that.
const shown = computed(() =>
  joining.inBrowser && (back === 'choose' || back === 'link') ? undefined : back,
)
</script>

<template>
  <div class="step stack arriving">
    <div class="heading">
      <UiButton v-if="shown" kind="link" small :icon="ArrowLeft" @click="joining.go(shown)">{{
        t('back')
      }}</UiButton>
      <h2>{{ title }}</h2>
      <p class="muted">{{ lead }}</p>
    </div>
    <slot />
  </div>
</template>

<style scoped>
.heading {
  display: grid;
  justify-items: start;
  gap: 4px;
  overflow-wrap: anywhere;
}
h2 {
  padding-inline-end: 16px;
  font-size: var(--text-xl);
  letter-spacing: -0.02em;
}
[dir='rtl'] .heading :deep(svg) {
  scale: -1 1;
}
</style>
