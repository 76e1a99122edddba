<script setup lang="ts">
import { CloudOff, ImageOff } from 'lucide-vue-next'
import UiButton from '../ui/UiButton.vue'
import { t } from './words'

defineProps<{ online: boolean; text: string }>()
const emit = defineEmits<{ retry: [] }>()
</script>

<template>
  <div class="trouble fine">
    <component :is="online ? ImageOff : CloudOff" :size="18" aria-hidden="true" />
    <span>{{ text }}</span>
    <UiButton v-if="online" kind="link" small @click="emit('retry')">{{ t('try_again') }}</UiButton>
  </div>
</template>

<style scoped>
.trouble {
  display: grid;
  place-content: center;
  justify-items: center;
  gap: 2px;
  block-size: 100%;
  padding: 4px 8px;
  font-size: var(--text-xs);
  line-height: 1.25;
  text-align: center;
}
</style>
