<script setup lang="ts">
import { ArchiveRestore, Save } from 'lucide-vue-next'
import { useAction } from '../ui/action'
import UiButton from '../ui/UiButton.vue'
import UiNotice from '../ui/UiNotice.vue'
import { backUp, restore } from './backups'
import { t } from './words'

defineProps<{ exists: boolean }>()
const saving = useAction(backUp)
const opening = useAction(restore)

function run(action: typeof saving): void {
  saving.failure = opening.failure = null
  void action.run()
}
</script>

<template>
  <p class="fine">
    {{ t('about_backups') }}
  </p>
  <div class="cluster">
    <UiButton v-if="exists" small :icon="Save" :busy="saving.busy" @click="run(saving)">{{
      t('back_up')
    }}</UiButton>
    <UiButton small :icon="ArchiveRestore" :busy="opening.busy" @click="run(opening)">{{
      t('restore_backup')
    }}</UiButton>
  </div>
  <UiNotice v-if="saving.failure || opening.failure" tone="danger">{{
    (saving.failure ?? opening.failure)?.message
  }}</UiNotice>
</template>
