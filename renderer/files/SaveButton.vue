<script setup lang="ts">
import { Download, LoaderCircle } from 'lucide-vue-next'
import { computed } from 'vue'
import type { StoredFile } from '../../protocol/files'
import UiIconButton from '../ui/UiIconButton.vue'
import { shownName } from './names'
import { isSaving, save } from './saving'
import { t } from './words'

const { accountId, file } = defineProps<{ accountId: string; file: StoredFile }>()
const busy = computed(() => isSaving(accountId, file))
</script>

<template>
  <UiIconButton
    :class="{ busy }"
    :icon="busy ? LoaderCircle : Download"
    :label="busy ? t('saving') : t('save', { name: shownName(file) })"
    :aria-disabled="busy || undefined"
    @click="save(accountId, file)"
  />
</template>

<style scoped>
.busy :deep(svg) {
  animation: spin 900ms linear infinite;
}
</style>
