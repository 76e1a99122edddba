<script setup lang="ts">
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import AudienceButton from '../invites/AudienceButton.vue'
import { useNavigation } from '../shell/navigation'
import UiPanel from '../ui/UiPanel.vue'
import AskForm from './AskForm.vue'
import QuestionList from './QuestionList.vue'
import { t } from './words'

defineProps<{ account: AccountView; channel: Channel }>()
const navigation = useNavigation()
</script>

<template>
  <UiPanel :title="t('questions')" @close="navigation.panel = null">
    <div class="questions">
      <AudienceButton :account :channel />
      <QuestionList :account :channel />
    </div>
    <template #footer>
      <div class="asking"><AskForm :account :channel /></div>
    </template>
  </UiPanel>
</template>

<style scoped>
.questions {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 6px;
  padding: 4px 12px 12px;
}
.asking {
  padding: 10px 12px;
  border-block-start: 1px solid var(--line);
}
</style>
