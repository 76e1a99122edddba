<script setup lang="ts">
import { useAction } from './action'
import type { Confirmation } from './confirm'
import UiButton from './UiButton.vue'
import UiDialog from './UiDialog.vue'
import UiForm from './UiForm.vue'
import { t } from './words'

const { asked } = defineProps<{ asked: Confirmation }>()
const emit = defineEmits<{ close: [] }>()

const action = useAction(async () => {
  await asked.work()
  emit('close')
})
</script>

<template>
  <UiDialog :title="asked.title" role="alertdialog" @close="emit('close')">
    <UiForm :action>
      <p>{{ asked.text }}</p>
      <template #buttons>
        <div class="cluster">
          <UiButton @click="emit('close')">{{ t('cancel') }}</UiButton>
          <UiButton kind="danger" type="submit" :busy="action.busy">{{ asked.verb }}</UiButton>
        </div>
      </template>
    </UiForm>
  </UiDialog>
</template>

<style scoped>
.cluster {
  justify-content: flex-end;
}
@media (max-width: 679px) {
  .cluster > * {
    flex: 1;
  }
}
</style>
