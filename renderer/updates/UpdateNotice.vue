<script setup lang="ts">
import { CircleArrowUp } from 'lucide-vue-next'
import { computed } from 'vue'
import { useApp } from '../bridge/app'
import { showDialog } from '../shell/dialogs'
import { t } from './words'

const app = useApp()

const label = computed(() => {
  const updates = app.view?.updates
  if (!updates || updates.in_call) return null
  if (updates.status.state === 'ready') return t('notice_ready')
  return updates.status.state === 'available' ? t('notice_available') : null
})
</script>

<template>
  <div role="status" class="place">
    <button v-if="label" type="button" @click="showDialog('updates')">
      <CircleArrowUp :size="16" aria-hidden="true" />{{ label }}
    </button>
  </div>
</template>

<style scoped>
.place {
  display: grid;
}
button {
  display: flex;
  align-items: center;
  gap: 8px;
  margin: 8px;
  padding: 7px 10px;
  border-radius: var(--radius);
  background: var(--accent-soft);
  color: var(--accent);
  font-size: var(--text-sm);
  font-weight: 560;
}
button:hover {
  color: var(--text);
}
</style>
