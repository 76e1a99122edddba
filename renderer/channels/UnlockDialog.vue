<script setup lang="ts">
import { ref, watch } from 'vue'
import { request } from '../bridge/commands'
import { useAction } from '../ui/action'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import { door } from './joining'
import { t } from './words'

const password = ref('')
const action = useAction(async () => {
  if (!door.value) return
  const { accountId, channel, settle } = door.value
  await request(accountId, 'channel.join', { channel_id: channel.id, password: password.value })
  settle(true)
})

watch(door, () => {
  password.value = ''
  action.failure = null
})
</script>

<template>
  <UiDialog
    v-if="door"
    :title="t('joinChannel', { name: door.channel.name })"
    @close="door.settle(false)"
  >
    <UiForm :action>
      <p v-if="door.channel.description" dir="auto">{{ door.channel.description }}</p>
      <UiField
        v-model="password"
        name="password"
        type="password"
        :label="t('password')"
        :hint="t('unlockHint')"
        focused
      />
      <template #buttons>
        <div class="cluster trailing">
          <UiButton @click="door.settle(false)">{{ t('cancel') }}</UiButton>
          <UiButton kind="primary" type="submit" :busy="action.busy">{{ t('join') }}</UiButton>
        </div>
      </template>
    </UiForm>
  </UiDialog>
</template>
