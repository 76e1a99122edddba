<script setup lang="ts">
import { computed, watch } from 'vue'
import { useNavigation } from '../shell/navigation'
import { matter } from './dialogs'
import MeasureDialog from './MeasureDialog.vue'
import ReactivateDialog from './ReactivateDialog.vue'
import ReportDialog from './ReportDialog.vue'

defineOptions({ inheritAttrs: false })

const navigation = useNavigation()
const account = computed(() =>
  navigation.account?.id === matter.value?.account_id ? navigation.account : undefined,
)

function close(): void {
  matter.value = null
}

watch(() => navigation.account?.id, close)
</script>

<template>
  <template v-if="account && matter">
    <ReportDialog
      v-if="matter.kind === 'report'"
      :account
      :user="matter.user"
      :message="matter.message"
      @close="close"
    />
    <ReactivateDialog
      v-else-if="matter.kind === 'reactivate'"
      :account
      :user="matter.user"
      @close="close"
    />
    <MeasureDialog v-else :account :user="matter.user" :measure="matter.kind" @close="close" />
  </template>
</template>
