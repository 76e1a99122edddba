<script setup lang="ts">
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { useNavigation } from '../shell/navigation'
import UiPanel from '../ui/UiPanel.vue'
import { t } from './words'

defineProps<{ account: AccountView; channel: Channel }>()
const navigation = useNavigation()
</script>

<template>
  <UiPanel :title="t('title')" @close="navigation.panel = null" />
</template>
