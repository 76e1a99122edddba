<script setup lang="ts">
import { ref } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { enterChannel } from '../channels/joining'
import { useNavigation } from '../shell/navigation'
import { useAction } from '../ui/action'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiForm from '../ui/UiForm.vue'
import { t } from './words'

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()
const navigation = useNavigation()
const offering = ref(false)

const joining = useAction(async () => {
  await enterChannel(account, channel)
  offering.value = false
})

function follow(): void {
  if (account.memberships[channel.id]) navigation.open(account.id, channel.id)
  else offering.value = true
}
</script>

<template>
  <button type="button" class="mention" dir="auto" @click.stop="follow">#{{ channel.name }}</button>
  <Teleport v-if="offering" to="body">
    <UiDialog :title="t('join_title', { name: channel.name })" @close="offering = false">
      <UiForm :action="joining">
        <p v-if="channel.description" dir="auto">{{ channel.description }}</p>
        <p class="muted">{{ t('join_text') }}</p>
        <template #buttons>
          <div class="cluster">
            <UiButton @click="offering = false">{{ t('cancel') }}</UiButton>
            <UiButton kind="primary" type="submit" autofocus :busy="joining.busy">
              {{ t('join_verb') }}
            </UiButton>
          </div>
        </template>
      </UiForm>
    </UiDialog>
  </Teleport>
</template>

<style scoped>
.cluster {
  justify-content: flex-end;
}
</style>
