<script setup lang="ts">
import { CircleAlert, Info, X } from 'lucide-vue-next'
import { dismiss, toasts } from './toasts'
import UiIconButton from './UiIconButton.vue'
import { t } from './words'
</script>

<template>
  <div class="toasts" role="status" :aria-label="t('notices')" aria-atomic="false">
    <div v-for="{ id, text, tone } in toasts" :key="id" class="toast arriving" :class="tone">
      <component :is="tone === 'danger' ? CircleAlert : Info" :size="17" aria-hidden="true" />
      <p>{{ text }}</p>
      <UiIconButton :icon="X" :label="t('dismiss')" @click="dismiss(id)" />
    </div>
  </div>
</template>

<style scoped>
.toasts {
  display: grid;
  place-items: start center;
  gap: 6px;
}
.toast {
  display: flex;
  align-items: center;
  gap: 10px;
  max-inline-size: 480px;
  padding-block: 3px;
  padding-inline: 14px 6px;
  border: 1px solid var(--line);
  border-radius: var(--radius-lg);
  background: var(--raised);
  color: var(--accent);
  box-shadow: var(--shadow);
  pointer-events: auto;
}
.danger {
  color: var(--danger);
}
p {
  flex: 1;
  padding-block: 4px;
  color: var(--text);
  overflow-wrap: anywhere;
}
</style>
