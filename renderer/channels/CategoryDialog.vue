<script setup lang="ts">
import { ref } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Category } from '../../protocol/categories'
import { request } from '../bridge/commands'
import { useAction } from '../ui/action'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import { t } from './words'

const { account, category } = defineProps<{
  account: AccountView
  /** Without one, a category is being made. */
  category?: Category
}>()
const emit = defineEmits<{ close: [] }>()

const name = ref(category?.name ?? '')
const action = useAction(async () => {
  if (category)
    await request(account.id, 'category.rename', { category_id: category.id, name: name.value })
  else await request(account.id, 'category.create', { name: name.value })
  emit('close')
})
</script>

<template>
  <Teleport to="body">
    <UiDialog :title="t(category ? 'renameCategory' : 'newCategory')" @close="emit('close')">
      <UiForm :action>
        <UiField
          v-model="name"
          name="name"
          :label="t('categoryName')"
          :placeholder="t('categoryExample')"
          focused
        />
        <template #buttons>
          <UiButton kind="primary" type="submit" :busy="action.busy">
            {{ t(category ? 'save' : 'createCategory') }}
          </UiButton>
        </template>
      </UiForm>
    </UiDialog>
  </Teleport>
</template>
