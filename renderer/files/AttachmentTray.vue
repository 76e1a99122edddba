<script setup lang="ts">
import type { Attachments } from './attachments'
import TrayItem from './TrayItem.vue'
import { t } from './words'

defineProps<{ attachments: Attachments }>()
</script>

<template>
  <ul v-if="attachments.items.length > 0" class="tray" :aria-label="t('attachments')">
    <TrayItem
      v-for="item in attachments.items"
      :key="item.id"
      :item
      @remove="attachments.remove(item)"
    />
  </ul>
</template>

<style scoped>
.tray {
  display: flex;
  flex-wrap: wrap;
  gap: 8px;
  overflow-y: auto;
  max-block-size: 160px;
  padding: 8px;
}
</style>
