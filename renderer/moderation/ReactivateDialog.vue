<script setup lang="ts">
import type { AccountView } from '../../client/bridge'
import type { User } from '../../protocol/users'
import { request } from '../bridge/commands'
import { useAction } from '../ui/action'
import { toast } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiForm from '../ui/UiForm.vue'
import UiLoading from '../ui/UiLoading.vue'
import UiNotice from '../ui/UiNotice.vue'
import { lastModerated } from './dialogs'
import { useSanction } from './standing'
import { describeSanction, identify } from './wording'
import { t } from './words'

const { account, user } = defineProps<{ account: AccountView; user: User }>()
const emit = defineEmits<{ close: [] }>()

const name = identify(user)
const { sanction, loading } = useSanction(account.id, user.id)

const action = useAction(async () => {
  await request(account.id, 'user.reactivate', { user_id: user.id })
  lastModerated.value = { user_id: user.id }
  emit('close')
  toast(t('reactivate_done', { name }))
})
</script>

<template>
  <UiDialog :title="t('reactivate_title', { name })" @close="emit('close')">
    <UiLoading :action="loading" :label="t('looking_up')">
      <UiForm v-if="sanction" :action>
        <UiNotice tone="warning">{{ describeSanction(sanction) }}</UiNotice>
        <p class="muted">{{ t('reactivate_text') }}</p>
        <template #buttons>
          <div class="cluster trailing">
            <UiButton @click="emit('close')">{{ t('cancel') }}</UiButton>
            <UiButton kind="primary" type="submit" :busy="action.busy">{{
              t('reactivate')
            }}</UiButton>
          </div>
        </template>
      </UiForm>
      <p v-else class="muted" role="status">{{ t('nothing_to_lift', { name }) }}</p>
    </UiLoading>
  </UiDialog>
</template>
